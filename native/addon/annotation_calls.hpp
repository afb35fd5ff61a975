#pragma once

#include <napi.h>

// Short calls on the caller's thread, which native.ts in lib/annotation and lib/counting describe.
namespace tallyseq::addon {

Napi::Value call_find_rows(const Napi::CallbackInfo& info);
Napi::Value call_order_genes(const Napi::CallbackInfo& info);
Napi::Value call_prefer_huge_pages(const Napi::CallbackInfo& info);
Napi::Value call_crc32(const Napi::CallbackInfo& info);
Napi::Value call_write_table_rows(const Napi::CallbackInfo& info);
Napi::Value call_compress_matrix_lines(const Napi::CallbackInfo& info);

}  // namespace tallyseq::addon
