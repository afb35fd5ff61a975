#include "core/alignment/htslib_record.hpp"

#include <htslib/hts_log.h>

#include <mutex>

#include "core/alignment/bam_format.hpp"
#include "core/error.hpp"

namespace tallyseq {

void silence_htslib() {
  static std::once_flag once;
  std::call_once(once, [] { hts_set_log_level(HTS_LOG_OFF); });
}

HtslibRecord::HtslibRecord() : record_(bam_init1(), &bam_destroy1) {
  if (!record_) throw std::bad_alloc();
}

void HtslibRecord::assign_bam(Bytes stored) {
  const auto fixed = load<bam::FixedFields>(stored.data());
  const Bytes name = stored.substr(sizeof fixed, fixed.name_size - 1U);
  const Bytes rest = stored.substr(sizeof fixed + fixed.name_size);
  // As an unmapped read with room for the rest: htslib sizes the record and pads the name.
  if (bam_set1(get(), name.size(), name.data(), BAM_FUNMAP, fixed.contig, fixed.position,
               fixed.quality, 0, nullptr, fixed.mate_contig, fixed.mate_position,
               fixed.template_length, 0, nullptr, nullptr, rest.size()) < 0) {
    throw std::bad_alloc();
  }
  std::memcpy(record_->data + record_->l_data, rest.data(), rest.size());
  record_->l_data += static_cast<int>(rest.size());
  record_->core.flag = fixed.flags;
  record_->core.n_cigar = fixed.cigar_size;
  record_->core.l_qseq = static_cast<int32_t>(fixed.bases);
}

void HtslibRecord::append_as_bam(Buffer& bam) const {
  const bam1_core_t& core = record_->core;
  if (std::max({core.pos, core.mpos, core.isize, -core.isize}) > INT32_MAX) {
    throw Error(ErrorCode::LimitExceeded,
                "BAM cannot hold positions past 2,147,483,647. Use SAM for this genome.");
  }
  const Bytes data(reinterpret_cast<const char*>(record_->data),
                   static_cast<size_t>(record_->l_data));
  const Bytes name = data.substr(0, core.l_qname - core.l_extranul);
  const Bytes cigar = data.substr(core.l_qname, size_t{core.n_cigar} * 4);
  const bool cigar_fits = core.n_cigar <= UINT16_MAX;

  const size_t start = bam.size();
  bam.append_value(bam::FixedFields{
      0, core.tid, static_cast<int32_t>(core.pos), static_cast<uint8_t>(name.size()), core.qual,
      core.bin, static_cast<uint16_t>(cigar_fits ? core.n_cigar : 2), core.flag,
      static_cast<uint32_t>(core.l_qseq), core.mtid, static_cast<int32_t>(core.mpos),
      static_cast<int32_t>(core.isize)});
  bam.append(name);
  if (cigar_fits) {
    bam.append(data.substr(core.l_qname));
  } else {
    const auto span = static_cast<uint32_t>(bam_endpos(record_.get()) - core.pos);
    bam.append_value(bam_cigar_gen(static_cast<uint32_t>(core.l_qseq), BAM_CSOFT_CLIP));
    bam.append_value(bam_cigar_gen(span, BAM_CREF_SKIP));
    bam.append(data.substr(core.l_qname + cigar.size()));
    bam.append("CGBI");
    bam.append_value(core.n_cigar);
    bam.append(cigar);
  }
  bam::close_record(bam, start);
}

}  // namespace tallyseq
