#include "core/alignment/cram_integrity.hpp"

#include <libdeflate.h>

#include "core/limits.hpp"

// The layout of containers and blocks is in sections 6 to 9 of the CRAM 3 specification.
namespace tallyseq {
namespace {

// Reads a file from its start, keeping the CRC-32 of what it has read since the last checksum.
class ChecksummedReader {
 public:
  ChecksummedReader(const File& file, const RunState& state) : file_(file), state_(state) {}

  [[nodiscard]] uint64_t offset() const { return offset_; }
  bool at_end() { return unread_.empty() && !refill(); }

  void skip(uint64_t count) {
    while (count > 0) count -= take_some(count).size();
  }

  uint8_t byte() { return static_cast<uint8_t>(take_some(1)[0]); }

  uint32_t int32() {
    uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) value |= uint32_t{byte()} << shift;
    return value;
  }

  // In both variable-length forms, the first byte's leading ones count the bytes that follow.
  uint32_t itf8() {
    const uint8_t first = byte();
    const unsigned following = std::min(leading_ones(first), 4U);
    uint32_t value = first & (following == 4 ? 0xfU : 0x7fU >> following);
    for (unsigned index = 0; index < following; ++index) {
      value = index == 3 ? value << 4U | (byte() & 0xfU) : value << 8U | byte();
    }
    return value;
  }
  void skip_ltf8() { skip(leading_ones(byte())); }

  void start_checksum() { crc_ = 0; }
  void verify_checksum() {
    const uint32_t computed = crc_;
    if (int32() != computed) throw_corrupt("a checksum is wrong");
  }

 private:
  static unsigned leading_ones(uint8_t value) {
    unsigned ones = 0;
    while ((value & (0x80U >> ones)) != 0) ++ones;
    return ones;
  }

  Bytes take_some(uint64_t most) {
    if (at_end()) throw_truncated("the file ends within it");
    const Bytes taken = unread_.substr(0, most);
    crc_ = libdeflate_crc32(crc_, taken.data(), taken.size());
    unread_.remove_prefix(taken.size());
    offset_ += taken.size();
    return taken;
  }

  bool refill() {
    state_.throw_if_stopped();
    buffer_.resize(kMebibyte / 4);
    unread_ = {buffer_.data(), file_.read_at(offset_, buffer_.data(), buffer_.size())};
    return !unread_.empty();
  }

  const File& file_;
  const RunState& state_;
  Buffer buffer_;
  Bytes unread_;
  uint64_t offset_ = 0;
  uint32_t crc_ = 0;
};

void verify_block(ChecksummedReader& reader) {
  reader.start_checksum();
  reader.skip(2);  // method and content type
  reader.itf8();   // content id
  const uint32_t stored_size = reader.itf8();
  const uint32_t inflated_size = reader.itf8();
  reader.skip(stored_size);
  reader.verify_checksum();
  if (inflated_size > kMaxHeaderBytes) throw_too_large("one of its blocks", kMaxHeaderBytes);
}

// Says whether this is the container that marks the end of a file.
bool verify_container(ChecksummedReader& reader, bool has_checksums, bool holds_header) {
  constexpr uint32_t kEndOfFilePosition = 0x454f46;
  reader.start_checksum();
  const uint32_t length = reader.int32();
  reader.itf8();  // contig
  const uint32_t position = reader.itf8();
  reader.itf8();  // span
  const uint32_t records = reader.itf8();
  reader.skip_ltf8();  // record counter
  reader.skip_ltf8();  // bases
  uint32_t blocks = reader.itf8();
  for (uint32_t landmarks = reader.itf8(); landmarks > 0; --landmarks) reader.itf8();
  if (has_checksums) reader.verify_checksum();

  const uint64_t end = reader.offset() + length;
  // Only the header's container may be padded. Writers disagree on the others' block counts.
  while (has_checksums && reader.offset() < end && (!holds_header || blocks-- > 0)) {
    verify_block(reader);
  }
  if (reader.offset() > end) throw_corrupt("its blocks are longer than the container");
  reader.skip(end - reader.offset());
  return records == 0 && position == kEndOfFilePosition;
}

}  // namespace

void verify_cram(const File& file, EndMarkerPolicy& end_marker, const RunState& state) {
  constexpr size_t kFileIdSize = 20;
  ChecksummedReader reader(file, state);
  bool ended = false;
  std::string place = "file definition";
  try {
    reader.skip(Bytes("CRAM").size());
    const uint8_t major = reader.byte();
    const uint8_t minor = reader.byte();
    if ((major != 2 && major != 3) || minor > 1) {
      throw Error(ErrorCode::InputInvalid,
                  "CRAM " + std::to_string(major) + "." + std::to_string(minor) +
                      " is not supported. Convert the file to CRAM 3 or BAM with samtools view.");
    }
    reader.skip(kFileIdSize);
    for (bool first = true; first || !reader.at_end(); first = false) {
      place = "container at byte " + std::to_string(reader.offset());
      ended = verify_container(reader, major == 3, first);
    }
  } catch (const Error& error) {
    throw error.at(place);
  }
  if (!ended) {
    end_marker.on_missing("it ends at byte " + std::to_string(reader.offset()) +
                          " without the end-of-file container");
  }
}

}  // namespace tallyseq
