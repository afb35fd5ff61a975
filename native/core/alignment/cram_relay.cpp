#include "core/alignment/cram_relay.hpp"

#include <libdeflate.h>

#include <vector>

#include "core/io/byte_stream.hpp"
#include "core/limits.hpp"

// The layout of containers and blocks is in sections 6 to 9 of the CRAM 3 specification.
namespace tallyseq {
namespace {

uint32_t checksum_of(Bytes bytes) { return libdeflate_crc32(0, bytes.data(), bytes.size()); }

// Takes CRAM's numbers from the front of some bytes, and calls `overrun` if they run out.
struct CramFields {
  Bytes rest;
  void (*overrun)();

  Bytes take(size_t size) {
    if (size > rest.size()) overrun();
    return std::exchange(rest, rest.substr(size)).substr(0, size);
  }
  // What has been taken since `rest` was `earlier`.
  [[nodiscard]] Bytes since(Bytes earlier) const {
    return earlier.substr(0, earlier.size() - rest.size());
  }

  uint8_t byte() { return static_cast<uint8_t>(take(1)[0]); }
  uint32_t int32() { return load<uint32_t>(take(4).data()); }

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
  void skip_ltf8() { take(leading_ones(byte())); }
  static unsigned leading_ones(uint8_t value) { return __builtin_clz(~(uint32_t{value} << 24U)); }

  void verify_checksum(Bytes earlier) {
    const uint32_t computed = checksum_of(since(earlier));
    if (int32() != computed) throw_corrupt("a checksum is wrong");
  }
};

// Any number may be written in the longest form, of five bytes.
constexpr size_t kLongItf8Size = 5;
void append_itf8(size_t value, Buffer& out) {
  out.append_value(static_cast<uint8_t>(0xf0U | value >> 28U));
  for (const unsigned shift : {20, 12, 4}) out.append_value(static_cast<uint8_t>(value >> shift));
  out.append_value(static_cast<uint8_t>(value & 0xfU));
}

struct Block {
  // Its method of compression, its type and its ID.
  Bytes kind;
  Bytes data;
};

Block take_block(CramFields& fields, bool has_checksums) {
  const Bytes start = fields.rest;
  fields.take(2);
  fields.itf8();
  const Bytes kind = fields.since(start);
  const uint32_t stored_size = fields.itf8();
  const uint32_t inflated_size = fields.itf8();
  const Bytes data = fields.take(stored_size);
  if (has_checksums) fields.verify_checksum(start);
  if (inflated_size > kMaxHeaderBytes) throw_too_large("one of its blocks", kMaxHeaderBytes);
  return {kind, data};
}

// A container's first block starts with a map of settings. This adds RR, "reference required", as
// false. If the map has it already, the later entry holds.
Buffer without_reference(Block first, bool has_checksums) {
  constexpr Bytes kEntry("RR\0", 3);
  if (first.kind[0] != 0) {
    throw Error(ErrorCode::InputInvalid,
                "its settings are compressed, so it cannot be read without its reference. Give "
                "that with --cram-reference, or convert the file with samtools view.");
  }
  CramFields data{first.data, [] { throw_corrupt("its settings are longer than their block"); }};
  CramFields map{data.take(data.itf8()), data.overrun};
  const uint32_t entries = map.itf8();
  const size_t map_size = kLongItf8Size + map.rest.size() + kEntry.size();
  const size_t data_size = kLongItf8Size + map_size + data.rest.size();

  Buffer block;
  block.append(first.kind);
  for (const size_t number : {data_size, data_size, map_size, size_t{entries} + 1})
    append_itf8(number, block);
  for (const Bytes part : {map.rest, kEntry, data.rest}) block.append(part);
  if (has_checksums) block.append_value(checksum_of(block.view()));
  return block;
}

struct Container {
  // Of its blocks together.
  uint32_t length = 0;
  uint32_t records = 0;
  uint32_t blocks = 0;
  bool marks_the_end = false;
  // The fields of its header between the length and the landmarks, as they are stored.
  std::string fields;
  // Where each slice starts among the blocks.
  std::vector<uint32_t> landmarks;
};

Container take_container_header(ByteStream& in, bool has_checksums) {
  constexpr uint32_t kEndOfFilePosition = 0x454f46;
  const Bytes start = in.peek(kMebibyte);
  CramFields header{start, [] { throw_truncated("the file ends within it"); }};
  Container container;
  container.length = header.int32();
  const Bytes after_length = header.rest;
  header.itf8();  // contig
  const uint32_t position = header.itf8();
  header.itf8();  // span
  container.records = header.itf8();
  container.marks_the_end = container.records == 0 && position == kEndOfFilePosition;
  header.skip_ltf8();  // record counter
  header.skip_ltf8();  // bases
  container.blocks = header.itf8();
  uint32_t landmarks = header.itf8();
  container.fields = header.since(after_length);
  for (; landmarks > 0; --landmarks) container.landmarks.push_back(header.itf8());
  if (has_checksums) header.verify_checksum(start);
  in.take(header.since(start).size());
  return container;
}

// The header of a container whose first block has grown.
Buffer header_of(const Container& container, uint32_t growth, bool has_checksums) {
  Buffer header;
  header.append_value(container.length + growth);
  header.append(container.fields);
  for (const uint32_t landmark : container.landmarks) append_itf8(landmark + growth, header);
  if (has_checksums) header.append_value(checksum_of(header.view()));
  return header;
}

// Says whether this is the container that marks the end of a file.
bool relay_container(ByteStream& in, const File& out, bool has_checksums, bool holds_header,
                     bool waives_reference) {
  Container container = take_container_header(in, has_checksums);
  CramFields body{in.take(container.length),
                  [] { throw_corrupt("its blocks are longer than the container"); }};
  // Only the header's container may be padded. Writers disagree on the others' block counts.
  for (CramFields unchecked = body;
       has_checksums && !unchecked.rest.empty() && (!holds_header || container.blocks-- > 0);) {
    take_block(unchecked, has_checksums);
  }
  Buffer first;
  if (waives_reference && container.records > 0)
    first = without_reference(take_block(body, has_checksums), has_checksums);
  const auto growth = static_cast<uint32_t>(first.size() + body.rest.size() - container.length);
  out.write(header_of(container, growth, has_checksums).view());
  out.write(first.view());
  out.write(body.rest);
  return container.marks_the_end;
}

}  // namespace

void relay_cram(ChunkCursor& in, const File& out, bool waives_reference,
                EndMarkerPolicy& end_marker) {
  constexpr size_t kDefinitionSize = 26;
  Chunk chunk;
  ByteStream stream(in, chunk, "the file ends within it");
  bool ended = false;
  std::string place = "file definition";
  try {
    const Bytes definition = stream.take(kDefinitionSize);
    const auto major = static_cast<uint8_t>(definition[4]);
    const auto minor = static_cast<uint8_t>(definition[5]);
    if ((major != 2 && major != 3) || minor > 1) {
      throw Error(ErrorCode::InputInvalid,
                  "CRAM " + std::to_string(major) + "." + std::to_string(minor) +
                      " is not supported. Convert the file to CRAM 3 or BAM with samtools view.");
    }
    out.write(definition);
    for (bool first = true; first || !stream.peek(1).empty(); first = false) {
      place = "container at byte " + std::to_string(stream.offset());
      ended = relay_container(stream, out, major == 3, first, waives_reference);
    }
  } catch (const Error& error) {
    throw error.at(place);
  }
  if (!ended) {
    end_marker.on_missing("it ends at byte " + std::to_string(stream.offset()) +
                          " without the end-of-file container");
  }
}

}  // namespace tallyseq
