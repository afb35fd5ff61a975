#pragma once

#include <vector>

#include "core/annotation/intervals.hpp"

namespace tallyseq {

// The features of each gene, in the order in which featureCounts lists them: by contig, then by
// strand, then by start. Contigs come in the annotation's order, and strands in the order of their
// first starts.
//
// Its order for equal starts shows in the table, and was worked out from its output. It is as if
// each contig's features, in file order, were halved until runs of at most 11 remain, each run were
// sorted by selection, and a later run won every tie against an earlier one.
Groups features_by_gene(const Annotation& annotation);

}  // namespace tallyseq
