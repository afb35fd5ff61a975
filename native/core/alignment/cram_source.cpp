#include "core/alignment/cram_source.hpp"

#include <htslib/cram.h>
#include <htslib/hfile.h>
#include <unistd.h>

#include <csignal>
#include <future>

#include "core/alignment/cram_relay.hpp"
#include "core/alignment/header.hpp"
#include "core/alignment/htslib_record.hpp"
#include "core/io/sequential_source.hpp"

namespace tallyseq {
namespace {

using HtslibFile = std::unique_ptr<htsFile, decltype(&hts_close)>;

// Null if the header cannot be decoded. htslib gets a descriptor and a fixed name, since it would
// take some file names for URLs.
HtslibFile open_with_htslib(File file) {
  silence_htslib();
  hFILE* stream = hdopen(file.descriptor(), "r");
  if (stream == nullptr) throw std::bad_alloc();
  file.release();
  HtslibFile opened(hts_hopen(stream, "input.cram", "r"), &hts_close);
  if (!opened) hclose_abruptly(stream);
  return opened;
}

// htslib looks for a contig that it lacks by the checksum (M5) and the address (UR) in the header,
// and either can lead to the network. Without them it gives up, whatever REF_PATH says.
void forget_where_references_are(sam_hdr_t* header) {
  for (int contig = 0; contig < sam_hdr_nref(header); ++contig) {
    for (const char* tag : {"M5", "UR"}) {
      while (sam_hdr_remove_tag_id(header, "SQ", "SN", sam_hdr_tid2name(header, contig), tag) > 0) {
      }
    }
  }
}

// A thread relays the file through a pipe, from which htslib reads.
class CramSource final : public SequentialSource {
 public:
  CramSource(std::unique_ptr<RawSource> raw, const ReaderOptions& options,
             EndMarkerPolicy& end_marker, RunState& state)
      : SequentialSource(state), options_(options), raw_(std::move(raw)) {
    auto [read_end, write_end] = File::create_pipe();
    relay_ = std::async(std::launch::async, &CramSource::relay, this, std::move(write_end),
                        std::ref(end_marker));
    cram_ = open_with_htslib(std::move(read_end));
    if (cram_) header_.reset(sam_hdr_read(cram_.get()));
    if (!header_) {
      throw_if_relay_failed();
      throw_corrupt("its CRAM header cannot be decoded");
    }
    forget_where_references_are(cram_fd_get_header(cram_->fp.cram));
    options.cram_reference.empty() ? leave_out_bases() : load_reference(options.cram_reference);
    if (options.cram_threads > 1)
      hts_set_threads(cram_.get(), static_cast<int>(options.cram_threads));
  }

 private:
  // A failure is noted before the pipe closes, so whoever meets the pipe's end finds it.
  void relay(File out, EndMarkerPolicy& end_marker) {
    // If htslib stops reading, writing should fail rather than end the process.
    sigset_t signals;
    sigfillset(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    try {
      relay_cram(*raw_, out, options_.cram_reference.empty(), end_marker);
    } catch (...) {
      const Error error = current_error();
      const std::lock_guard lock(mutex_);
      if (error.code() != ErrorCode::OutputFailed) relay_failure_ = error;
    }
  }

  void throw_if_relay_failed() {
    const std::lock_guard lock(mutex_);
    if (relay_failure_) throw Error(*relay_failure_);
  }

  void leave_out_bases() {
    constexpr int kAllButBases = SAM_QNAME | SAM_FLAG | SAM_RNAME | SAM_POS | SAM_MAPQ | SAM_CIGAR |
                                 SAM_RNEXT | SAM_PNEXT | SAM_TLEN | SAM_AUX | SAM_RGAUX;
    hts_set_opt(cram_.get(), CRAM_OPT_REQUIRED_FIELDS, kAllButBases);
    hts_set_opt(cram_.get(), CRAM_OPT_DECODE_MD, 0);
  }

  void load_reference(const std::string& fasta) {
    // htslib would take some relative paths for URLs, and would write the index if there were none.
    const std::string path = starts_with(fasta, "/") ? fasta : "./" + fasta;
    if (::access((path + ".fai").c_str(), R_OK) != 0 ||
        hts_set_opt(cram_.get(), CRAM_OPT_REFERENCE, path.c_str()) != 0) {
      throw Error(
          ErrorCode::InputInvalid,
          "its reference " + fasta + " has no readable index. Make one with samtools faidx.");
    }
    // Loading has given the decoder's contigs the lengths that they have in the FASTA.
    const sam_hdr_t* loaded = cram_fd_get_header(cram_->fp.cram);
    for (int contig = 0; contig < sam_hdr_nref(loaded); ++contig) {
      if (sam_hdr_tid2len(loaded, contig) == sam_hdr_tid2len(header_.get(), contig)) continue;
      throw_wrong_reference("its contig " + in_quotes(sam_hdr_tid2name(loaded, contig)) +
                            " has another length in " + fasta);
    }
  }

  [[noreturn]] static void throw_wrong_reference(const std::string& cause) {
    throw Error(ErrorCode::InputInvalid,
                cause + ". Give --cram-reference the FASTA that the file was written with.");
  }

  void fill(Chunk& chunk) override {
    chunk.bytes.resize(0);
    if (chunk.index == 0) append_header(chunk.bytes);
    while (chunk.bytes.size() < options_.inflated_chunk_size() && !ended_) {
      const int status = sam_read1(cram_.get(), header_.get(), record_.get());
      if (status < 0) throw_if_relay_failed();
      if (status < -1) throw_undecodable();
      ended_ = status == -1;
      if (ended_) break;
      record_.append_as_bam(chunk.bytes);
      ++records_;
    }
    chunk.last = ended_;
  }

  [[noreturn]] void throw_undecodable() const {
    const std::string cause = "record " + std::to_string(records_ + 1) + " cannot be decoded";
    if (options_.cram_reference.empty()) throw_corrupt(cause);
    throw_wrong_reference(cause + ", because " + options_.cram_reference +
                          " lacks a contig or has other bases");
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

  ReaderOptions options_;
  std::unique_ptr<RawSource> raw_;
  std::mutex mutex_;
  std::optional<Error> relay_failure_;
  // Destroying it waits for the thread. `cram_` goes first and closes the pipe, which ends that.
  std::future<void> relay_;
  HtslibFile cram_{nullptr, &hts_close};
  HtslibHeader header_{nullptr, &sam_hdr_destroy};
  HtslibRecord record_;
  uint64_t records_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ChunkSource> decode_cram(std::unique_ptr<RawSource> raw,
                                         const ReaderOptions& options, EndMarkerPolicy& end_marker,
                                         RunState& state) {
  return std::make_unique<CramSource>(std::move(raw), options, end_marker, state);
}

}  // namespace tallyseq
