#pragma once

#include <vector>

#include "core/consumers/molecules/umi.hpp"

namespace tallyseq {

// One of the distinct UMIs of a gene in a cell.
struct UmiTally {
  Umi umi;
  // The largest share of a count that any of its reads gives the gene.
  uint32_t share;
  uint64_t reads;
};

// The directional rule of Smith, Heger and Sudbery (2017): a UMI with n reads takes in one that
// differs in one letter and has m reads, if n >= 2m - 1, and with it all that this one takes in.
//
// Only UMIs of one read can take in each other. So there is a molecule for each chain of those, and
// for each other UMI, unless it lies next to a larger UMI that takes it in. No graph need be kept.
class DirectionalRule {
 public:
  // The sum of the molecules' shares.
  uint64_t count(const std::vector<UmiTally>& tallies);

 private:
  struct Node {
    Umi umi;
    uint32_t index;
  };
  struct Chain {
    uint32_t parent;
    uint32_t share;
    uint64_t reads;
    bool is_taken_in;
  };

  void link_neighbours(Node* first, Node* last, uint32_t free_letters);
  void link(uint32_t one, uint32_t other);
  uint32_t root_of(uint32_t index);

  std::vector<Node> nodes_;
  std::vector<Chain> chains_;
};

}  // namespace tallyseq
