#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "core/io/file.hpp"

namespace tallyseq {

// A temporary file that several queues share, so that they take one descriptor between them.
// It is created when the first of them outgrows its buffer.
class SpillFile {
 public:
  explicit SpillFile(std::string directory) : directory_(std::move(directory)) {}

  // Bytes that were written together.
  struct Group {
    uint64_t offset;
    size_t size;
  };

  // For any number of threads.
  Group write(Bytes bytes);
  void read(Group group, Buffer& bytes) const;

  // Items that are written to the end, and then read back in groups, in the same order.
  class Queue {
   public:
    static constexpr size_t kUsualGroupSize = size_t{64} << 10U;

    explicit Queue(SpillFile& spill, size_t group_size = kUsualGroupSize)
        : spill_(spill), group_size_(group_size) {}

    // Where to append the next item. What one caller appends stays in one group.
    Buffer& tail() {
      if (tail_.size() >= group_size_) {
        groups_.push_back(spill_.write(tail_.view()));
        tail_.clear();
      }
      return tail_;
    }

    template <class Visit>
    // NOLINTNEXTLINE(misc-no-recursion): a visit may read another queue
    void for_each_group(const Visit& visit) {
      Buffer bytes;
      for (const Group group : groups_) {
        spill_.read(group, bytes);
        visit(bytes);
      }
      if (!tail_.empty()) visit(tail_);
    }

    // For a queue of plain values.
    template <class Item, class Visit>
    void for_each(const Visit& visit) {
      for_each_group([&](const Buffer& bytes) {
        for (size_t at = 0; at < bytes.size(); at += sizeof(Item)) {
          visit(load<Item>(bytes.data() + at));
        }
      });
    }

   private:
    SpillFile& spill_;
    size_t group_size_;
    Buffer tail_;
    std::vector<Group> groups_;
  };

 private:
  std::string directory_;
  std::mutex mutex_;
  std::optional<File> file_;
  uint64_t size_ = 0;
};

}  // namespace tallyseq
