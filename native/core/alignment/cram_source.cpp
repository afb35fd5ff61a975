#include "core/alignment/cram_source.hpp"

#include <htslib/cram.h>
#include <htslib/hfile.h>
#include <unistd.h>

#include "core/alignment/header.hpp"
#include "core/alignment/htslib_record.hpp"
#include "core/io/sequential_source.hpp"

namespace tallyseq {
namespace {

using HtslibFile = std::unique_ptr<htsFile, decltype(&hts_close)>;

// htslib gets a descriptor and a fixed name, since it would take some file names for URLs.
HtslibFile open_with_htslib(const File& file) {
  silence_htslib();
  const int descriptor = file.duplicate_rewound();
  hFILE* stream = hdopen(descriptor, "r");
  if (stream == nullptr) {
    ::close(descriptor);
    throw std::bad_alloc();
  }
  HtslibFile opened(hts_hopen(stream, "input.cram", "r"), &hts_close);
  if (!opened) {
    hclose_abruptly(stream);
    throw_corrupt("its CRAM header cannot be decoded");
  }
  return opened;
}

class CramSource final : public SequentialSource {
 public:
  CramSource(File file, size_t chunk_size, unsigned threads, RunState& state)
      : SequentialSource(state),
        file_(std::move(file)),
        cram_(open_with_htslib(file_)),
        header_(sam_hdr_read(cram_.get()), &sam_hdr_destroy),
        chunk_size_(chunk_size),
        state_(state) {
    constexpr int kAllButBases = SAM_QNAME | SAM_FLAG | SAM_RNAME | SAM_POS | SAM_MAPQ | SAM_CIGAR |
                                 SAM_RNEXT | SAM_PNEXT | SAM_TLEN | SAM_AUX | SAM_RGAUX;
    if (!header_ || hts_set_opt(cram_.get(), CRAM_OPT_REQUIRED_FIELDS, kAllButBases) != 0 ||
        hts_set_opt(cram_.get(), CRAM_OPT_DECODE_MD, 0) != 0) {
      throw_corrupt("its CRAM header cannot be decoded");
    }
    if (threads > 1) hts_set_threads(cram_.get(), static_cast<int>(threads));
  }

 private:
  void fill(Chunk& chunk) override {
    chunk.bytes.resize(0);
    if (chunk.index == 0) append_header(chunk.bytes);
    while (chunk.bytes.size() < chunk_size_ && !ended_) {
      const int status = sam_read1(cram_.get(), header_.get(), record_.get());
      if (status < -1)
        throw_corrupt("record " + std::to_string(records_ + 1) + " cannot be decoded");
      ended_ = status == -1;
      if (ended_) break;
      record_.append_as_bam(chunk.bytes);
      ++records_;
    }
    chunk.last = ended_;

    const uint64_t offset = file_.position();
    state_.add_bytes(offset - std::min(offset, bytes_reported_));
    bytes_reported_ = std::max(offset, bytes_reported_);
  }

  void append_header(Buffer& bam) const {
    Header header;
    if (const char* text = sam_hdr_str(header_.get())) header.text = text;
    for (int contig = 0; contig < sam_hdr_nref(header_.get()); ++contig) {
      header.contigs.add(sam_hdr_tid2name(header_.get(), contig));
      header.contig_lengths.push_back(sam_hdr_tid2len(header_.get(), contig));
    }
    append_bam_header(header, bam);
  }

  File file_;
  HtslibFile cram_;
  HtslibHeader header_;
  HtslibRecord record_;
  size_t chunk_size_;
  RunState& state_;
  uint64_t records_ = 0;
  uint64_t bytes_reported_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ChunkSource> decode_cram(File file, size_t chunk_size, unsigned threads,
                                         RunState& state) {
  return std::make_unique<CramSource>(std::move(file), chunk_size, threads, state);
}

}  // namespace tallyseq
