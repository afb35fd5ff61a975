#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/alignment/header.hpp"
#include "core/assign/assigner.hpp"
#include "core/io/bgzf_deflater.hpp"
#include "core/io/file.hpp"
#include "core/report/record_converter.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {

enum class ReportFormat : uint8_t { Core, Sam, Bam };

struct ReportOptions {
  ReportFormat format;
  // An empty file to fill, and the name that it will finally have, for messages.
  std::string path;
  std::string final_path;
};

// The file that -R asks for: what became of each read. Threads format and compress side by side,
// and write in batch order.
class ReadReport {
 public:
  ReadReport(const ReportOptions& options, const Header& header, const NameTable& gene_ids,
             RunState& state);

  // One thread's way to write to the report.
  class Writer {
   public:
    explicit Writer(ReadReport& report);

    // Every batch of the file must be given, once. What follows the last batch has no index.
    void write(std::optional<uint64_t> batch_index, const std::vector<Fragment>& fragments,
               const Assignments& assignments);

   private:
    void append_core(const Alignment& lead, Assignment outcome);
    void append_sam(const Alignment& record, Assignment outcome);
    void append_bam(const Alignment& record, Assignment outcome);

    ReadReport& report_;
    RecordConverter converter_;
    std::optional<BgzfDeflater> deflater_;
    std::string genes_;
    Buffer plain_;
    Buffer compressed_;
  };

  void close();

 private:
  ReportFormat format_;
  const Header& header_;
  const NameTable& gene_ids_;
  ConversionHeader conversion_header_;
  File file_;
  Turnstile order_;
};

}  // namespace tallyseq
