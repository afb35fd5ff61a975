#pragma once

#include "core/io/bytes.hpp"

namespace tallyseq {

// Throws unless `head` starts a SAM header. The error says what the file seems to be instead.
void require_sam_header(Bytes head);

}  // namespace tallyseq
