#include "addon/annotation_calls.hpp"

#include <libdeflate.h>

#include "addon/conversion.hpp"
#include "core/annotation/gene_order.hpp"
#include "core/annotation/row_finder.hpp"
#include "core/io/huge_pages.hpp"
#include "core/job/request.hpp"
#include "core/table/matrix_market.hpp"
#include "core/table/table_rows.hpp"

namespace tallyseq::addon {

Napi::Value call_find_rows(const Napi::CallbackInfo& info) {
  const Value given = from_javascript(info[0]);
  const auto& bytes = given.get<Array<uint8_t>>("bytes");
  const auto end = static_cast<size_t>(given.get<double>("end"));
  if (end == 0 || end > INT32_MAX || end + kRowFinderPadding > bytes.size ||
      bytes.data[end - 1] != '\n') {
    Value::refuse("end");
  }
  auto rows = info[1].As<Napi::Int32Array>();
  const size_t count =
      find_rows({reinterpret_cast<const char*>(bytes.data), end},
                static_cast<size_t>(given.get<double>("from")),
                reinterpret_cast<FoundRow*>(rows.Data()), rows.ByteLength() / sizeof(FoundRow));
  return to_javascript(info.Env(), count);
}

Napi::Value call_order_genes(const Napi::CallbackInfo& info) {
  Groups genes = features_by_gene(read_annotation(from_javascript(info[0])));
  return to_javascript(
      info.Env(), Members{{"order", std::move(genes.items)}, {"offsets", std::move(genes.bounds)}});
}

Napi::Value call_write_table_rows(const Napi::CallbackInfo& info) {
  auto rows = info[1].As<Napi::Uint8Array>();
  return to_javascript(
      info.Env(), write_table_rows(from_javascript(info[0]), reinterpret_cast<char*>(rows.Data()),
                                   rows.ByteLength()));
}

Napi::Value call_compress_matrix_lines(const Napi::CallbackInfo& info) {
  return to_javascript(info.Env(), compress_matrix_lines(from_javascript(info[0])));
}

Napi::Value call_prefer_huge_pages(const Napi::CallbackInfo& info) {
  auto memory = info[0].As<Napi::Uint8Array>();
  prefer_huge_pages(memory.Data(), memory.ByteLength());
  return info.Env().Undefined();
}

Napi::Value call_crc32(const Napi::CallbackInfo& info) {
  const auto bytes = info[0].As<Napi::Uint8Array>();
  const uint32_t so_far = info[1].As<Napi::Number>().Uint32Value();
  // libdeflate takes a null pointer, which an empty array may have, as a call to start anew.
  return to_javascript(info.Env(), bytes.ByteLength() == 0 ? so_far
                                                           : libdeflate_crc32(so_far, bytes.Data(),
                                                                              bytes.ByteLength()));
}

}  // namespace tallyseq::addon
