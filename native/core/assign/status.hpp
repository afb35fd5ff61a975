#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace tallyseq {

// What became of a fragment, in the order of the summary's rows and of lib/counting/result.ts.
enum class Status : uint8_t {
  Assigned,
  Unmapped,
  ReadType,
  Singleton,
  MappingQuality,
  Chimera,
  FragmentLength,
  Duplicate,
  MultiMapping,
  Secondary,
  NonSplit,
  Split,
  NoFeatures,
  OverlappingLength,
  Ambiguity,
};

constexpr std::array<std::string_view, 15> kStatusNames{
    "Assigned",
    "Unassigned_Unmapped",
    "Unassigned_Read_Type",
    "Unassigned_Singleton",
    "Unassigned_MappingQuality",
    "Unassigned_Chimera",
    "Unassigned_FragmentLength",
    "Unassigned_Duplicate",
    "Unassigned_MultiMapping",
    "Unassigned_Secondary",
    "Unassigned_NonSplit",
    "Unassigned_Split",
    "Unassigned_NoFeatures",
    "Unassigned_Overlapping_Length",
    "Unassigned_Ambiguity",
};

}  // namespace tallyseq
