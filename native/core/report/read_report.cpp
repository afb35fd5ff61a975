#include "core/report/read_report.hpp"

#include "core/alignment/bam_format.hpp"
#include "core/io/bgzf_format.hpp"

namespace tallyseq {
namespace {

Bytes name_of(Status status) { return kStatusNames[static_cast<size_t>(status)]; }

bool needs_conversion(ReportFormat format, Encoding encoding) {
  return format == (encoding == Encoding::Sam ? ReportFormat::Bam : ReportFormat::Sam);
}

}  // namespace

ReadReport::ReadReport(const ReportOptions& options, const Header& header,
                       const NameTable& gene_ids, RunState& state)
    : format_(options.format),
      header_(header),
      gene_ids_(gene_ids),
      file_(File::open_output(options.path, options.final_path)),
      order_(state) {
  if (needs_conversion(format_, header.encoding)) conversion_header_ = ConversionHeader(header);
  if (format_ == ReportFormat::Sam) file_.write(sam_header_text(header));
  if (format_ == ReportFormat::Bam) {
    Buffer plain;
    Buffer compressed;
    append_bam_header(header, plain);
    BgzfDeflater().append(plain.view(), compressed);
    file_.write(compressed.view());
  }
}

void ReadReport::close() {
  if (format_ == ReportFormat::Bam) file_.write(bgzf::kEndOfFile);
  file_.close_output();
}

ReadReport::Writer::Writer(ReadReport& report)
    : report_(report), converter_(report.conversion_header_) {
  if (report.format_ == ReportFormat::Bam) deflater_.emplace();
}

void ReadReport::Writer::write(std::optional<uint64_t> batch_index,
                               const std::vector<Fragment>& fragments,
                               const Assignments& assignments) {
  plain_.clear();
  const Target* target = assignments.targets.data();
  for (size_t index = 0; index < fragments.size(); ++index) {
    const Assignment outcome = assignments.outcomes[index];
    genes_.clear();
    for (uint32_t listed = 0; listed < outcome.target_count; ++listed) {
      genes_.append(listed > 0 ? "," : "").append(report_.gene_ids_[(target++)->gene]);
    }
    if (report_.format_ == ReportFormat::Core) {
      append_core(*fragments[index].lead, outcome);
      continue;
    }
    for (const Alignment* record : {fragments[index].lead, fragments[index].mate}) {
      if (record == nullptr) continue;
      deflater_ ? append_bam(*record, outcome) : append_sam(*record, outcome);
    }
  }

  compressed_.clear();
  if (deflater_) deflater_->append(plain_.view(), compressed_);
  const auto write_out = [&] { report_.file_.write((deflater_ ? compressed_ : plain_).view()); };
  batch_index ? report_.order_.pass(*batch_index, write_out) : write_out();
}

void ReadReport::Writer::append_core(const Alignment& lead, Assignment outcome) {
  plain_.append(lead.name());
  plain_.append_value('\t');
  plain_.append(name_of(outcome.status));
  if (outcome.status == Status::Assigned) {
    plain_.append("\t" + std::to_string(outcome.target_count) + "\t");
    plain_.append(genes_);
  } else {
    // featureCounts writes 0 for the statuses up to MappingQuality, and -1 for the rest.
    plain_.append(outcome.status <= Status::MappingQuality ? "\t0\tNA" : "\t-1\tNA");
  }
  plain_.append_value('\n');
}

void ReadReport::Writer::append_sam(const Alignment& record, Assignment outcome) {
  const bool is_sam = report_.header_.encoding == Encoding::Sam;
  plain_.append(is_sam ? record.stored() : converter_.to_sam(record));
  plain_.append("\tXS:Z:");
  plain_.append(name_of(outcome.status));
  if (outcome.status == Status::Assigned) {
    plain_.append("\tXN:i:" + std::to_string(outcome.target_count));
    plain_.append("\tXT:Z:");
    plain_.append(genes_);
  }
  plain_.append_value('\n');
}

void ReadReport::Writer::append_bam(const Alignment& record, Assignment outcome) {
  const size_t start = plain_.size();
  if (report_.header_.encoding == Encoding::Bam) {
    plain_.append(record.stored());
  } else {
    converter_.append_as_bam(record, plain_);
  }
  plain_.append("XSZ");
  plain_.append(name_of(outcome.status));
  plain_.append_value('\0');
  if (outcome.status == Status::Assigned) {
    plain_.append("XNi");
    plain_.append_value(outcome.target_count);
    plain_.append("XTZ");
    plain_.append(genes_);
    plain_.append_value('\0');
  }
  bam::close_record(plain_, start);
}

}  // namespace tallyseq
