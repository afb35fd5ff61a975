#include "addon/result_writer.hpp"

#include <algorithm>

namespace tallyseq::addon {
namespace {

template <class Element>
Napi::Value typed_array(Napi::Env env, const std::vector<Element>& values) {
  auto array = Napi::TypedArrayOf<Element>::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

std::string lines_of(const NameTable& names) {
  std::string lines;
  for (size_t index = 0; index < names.size(); ++index) lines.append(names[index]).push_back('\n');
  return lines;
}

Napi::Value write_junctions(Napi::Env env, const std::vector<JunctionTally::Entry>& entries) {
  auto array = Napi::Float64Array::New(env, entries.size() * 5);
  double* next = array.Data();
  for (const auto& [junction, count] : entries) {
    *next++ = junction.contig;
    *next++ = static_cast<double>(junction.left);
    *next++ = static_cast<double>(junction.right);
    *next++ = junction.column;
    *next++ = static_cast<double>(count);
  }
  return array;
}

Napi::Object write_counting(Napi::Env env, const CountingResult& result) {
  const Observations& seen = result.observations;
  auto counting = Napi::Object::New(env);
  counting["counts"] = typed_array(env, result.counts);
  counting["summary"] = typed_array(env, result.summary);
  counting["junctions"] = write_junctions(env, result.junctions);
  counting["contigTargets"] = typed_array(env, result.contig_targets);
  counting["shortenedReads"] = static_cast<double>(seen.shortened_reads);
  counting["onUnknownContig"] = static_cast<double>(seen.on_unknown_contig);
  counting["orphans"] = static_cast<double>(seen.orphans);
  counting["secondOrphans"] = static_cast<double>(seen.second_orphans);
  counting["falsePairs"] = static_cast<double>(seen.false_pairs);
  counting["senseReads"] = static_cast<double>(seen.strand.sense);
  counting["antisenseReads"] = static_cast<double>(seen.strand.antisense);
  return counting;
}

}  // namespace

Napi::Object write_result(Napi::Env env, const FileResult& result) {
  auto countings = Napi::Array::New(env, result.countings.size());
  for (uint32_t index = 0; index < result.countings.size(); ++index) {
    countings[index] = write_counting(env, result.countings[index]);
  }
  auto file = Napi::Object::New(env);
  file["file"] = static_cast<double>(result.file);
  file["format"] = result.format;
  if (result.missing_reference) file["missingReference"] = *result.missing_reference;
  file["records"] = static_cast<double>(result.records);
  file["pairedRecords"] = static_cast<double>(result.paired_records);
  file["lengthMismatches"] = static_cast<double>(result.length_mismatches);
  file["lackedEndMarker"] = result.lacked_end_marker;
  file["contigNames"] = lines_of(result.contigs);
  file["readGroups"] = lines_of(result.read_groups);
  file["countings"] = countings;
  return file;
}

}  // namespace tallyseq::addon
