#include "addon/request_reader.hpp"

#include <algorithm>
#include <initializer_list>

namespace tallyseq::addon {
namespace {

// Typed access to an object's properties. A value of the wrong type throws.
class Fields {
 public:
  explicit Fields(const Napi::Value& value) : object_(value.As<Napi::Object>()) {}

  [[nodiscard]] bool has(const char* key) const { return !object_.Get(key).IsUndefined(); }
  [[nodiscard]] Fields nested(const char* key) const { return Fields(object_.Get(key)); }
  [[nodiscard]] bool flag(const char* key) const { return object_.Get(key).As<Napi::Boolean>(); }
  [[nodiscard]] int64_t integer(const char* key) const { return number(key).Int64Value(); }
  [[nodiscard]] uint32_t count(const char* key) const { return number(key).Uint32Value(); }
  [[nodiscard]] float fraction(const char* key) const { return number(key).FloatValue(); }
  [[nodiscard]] std::string text(const char* key) const {
    return object_.Get(key).As<Napi::String>();
  }

  // `names` are in the order of the enumeration.
  template <class Enumeration>
  Enumeration choice(const char* key, std::initializer_list<std::string_view> names) const {
    const auto* found = std::find(names.begin(), names.end(), text(key));
    if (found == names.end()) refuse(key);
    return static_cast<Enumeration>(found - names.begin());
  }

  // Names come as one string, each followed by a line break: far quicker than millions of strings.
  [[nodiscard]] NameTable names(const char* key) const {
    const std::string lines = text(key);
    NameTable table;
    for (size_t start = 0, end = 0; (end = lines.find('\n', start)) != std::string::npos;
         start = end + 1) {
      table.add(Bytes(lines).substr(start, end - start));
    }
    return table;
  }

  template <class Element>
  const Element* column(const char* key, napi_typedarray_type type, size_t length) const {
    napi_typedarray_type actual_type{};
    size_t actual_length = 0;
    void* data = nullptr;
    if (napi_get_typedarray_info(object_.Env(), object_.Get(key), &actual_type, &actual_length,
                                 &data, nullptr, nullptr) != napi_ok ||
        actual_type != type || actual_length != length) {
      refuse(key);
    }
    return static_cast<const Element*>(data);
  }

  template <class Read>
  auto list(const char* key, const Read& read) const {
    const auto array = object_.Get(key).As<Napi::Array>();
    std::vector<decltype(read(*this))> items;
    for (uint32_t index = 0; index < array.Length(); ++index) {
      items.push_back(read(Fields(array.Get(index))));
    }
    return items;
  }

 private:
  [[nodiscard]] Napi::Number number(const char* key) const {
    return object_.Get(key).As<Napi::Number>();
  }
  [[noreturn]] void refuse(const char* key) const {
    throw Napi::TypeError::New(object_.Env(), std::string("Invalid value for ") + key);
  }

  Napi::Object object_;
};

Annotation read_annotation(const Fields& fields) {
  Annotation annotation;
  const size_t count = annotation.feature_count = fields.count("featureCount");
  const Fields features = fields.nested("features");
  annotation.contig = features.column<uint32_t>("contig", napi_uint32_array, count);
  annotation.start = features.column<double>("start", napi_float64_array, count);
  annotation.end = features.column<double>("end", napi_float64_array, count);
  annotation.strand = features.column<uint8_t>("strand", napi_uint8_array, count);
  annotation.gene = features.column<uint32_t>("gene", napi_uint32_array, count);
  annotation.gene_count = fields.count("geneCount");
  annotation.contig_names = fields.names("contigNames");
  annotation.gene_ids = fields.names("geneIds");
  return annotation;
}

Aliases read_aliases(const Fields& fields) {
  return {fields.names("inReads"), fields.names("inAnnotation")};
}

FilterOptions read_filter(const Fields& fields) {
  FilterOptions filter;
  filter.min_quality = static_cast<int>(fields.count("minQuality"));
  filter.allow_multi_mapping = fields.flag("allowMultiMapping");
  filter.primary_only = fields.flag("primaryOnly");
  filter.ignore_duplicates = fields.flag("ignoreDuplicates");
  filter.split_only = fields.flag("splitOnly");
  filter.non_split_only = fields.flag("nonSplitOnly");
  filter.require_both_ends = fields.flag("requireBothEnds");
  filter.exclude_chimeras = fields.flag("excludeChimeras");
  filter.check_fragment_length = fields.flag("checkFragmentLength");
  filter.min_fragment_length = fields.integer("minFragmentLength");
  filter.max_fragment_length = fields.integer("maxFragmentLength");
  return filter;
}

FootprintOptions read_footprint(const Fields& fields) {
  FootprintOptions footprint;
  footprint.max_blocks = fields.count("maxBlocks");
  footprint.shift = fields.count("shift");
  footprint.shift_direction =
      fields.choice<ShiftDirection>("shiftDirection", {"upstream", "downstream", "left", "right"});
  footprint.extension5 = fields.count("extension5");
  footprint.extension3 = fields.count("extension3");
  footprint.reduce_to = fields.choice<ReadEnd>("reduceTo", {"none", "5", "3"});
  return footprint;
}

OverlapOptions read_overlap(const Fields& fields) {
  OverlapOptions overlap;
  overlap.min_bases = fields.integer("minBases");
  overlap.min_fraction_of_read = fields.fraction("minFractionOfRead");
  overlap.min_fraction_of_feature = fields.fraction("minFractionOfFeature");
  overlap.max_read_bases_outside = fields.integer("maxReadBasesOutside");
  overlap.max_feature_bases_uncovered = fields.integer("maxFeatureBasesUncovered");
  overlap.prefer_largest = fields.flag("preferLargest");
  return overlap;
}

CountingRequest read_counting(const Fields& fields) {
  CountingRequest counting;
  counting.annotation = fields.count("annotation");
  counting.aliases = fields.count("aliases");
  counting.by_read_group = fields.flag("byReadGroup");
  counting.count_junctions = fields.flag("countJunctions");
  counting.evidence_stride = fields.count("evidenceStride");
  counting.only_if_single_end = fields.flag("onlyIfSingleEnd");
  if (fields.has("report")) {
    const Fields report = fields.nested("report");
    counting.report = {report.choice<ReportFormat>("format", {"CORE", "SAM", "BAM"}),
                       report.text("path"), report.text("finalPath")};
  }

  CountingOptions& options = counting.options;
  options.mode = fields.choice<Mode>(
      "mode", {"featurecounts", "union", "intersection-strict", "intersection-nonempty"});
  options.pairing =
      fields.choice<PairingRule>("pairing", {"none", "featurecounts", "neighbours", "htseq"});
  options.expects_pairs = fields.flag("expectsPairs");
  options.strandedness =
      fields.choice<Strandedness>("strandedness", {"unstranded", "forward", "reverse"});
  options.per_feature = fields.flag("perFeature");
  options.allow_multi_overlap = fields.flag("allowMultiOverlap");
  options.fractional = fields.flag("fractional");
  options.filter = read_filter(fields.nested("filter"));
  options.footprint = read_footprint(fields.nested("footprint"));
  options.overlap = read_overlap(fields.nested("overlap"));
  return counting;
}

FileRequest read_file(const Fields& fields) {
  return {fields.text("path"), fields.text("label"), fields.list("countings", read_counting)};
}

}  // namespace

JobRequest read_request(const Napi::Object& request) {
  const Fields fields(request);
  JobRequest job;
  job.annotations = fields.list("annotations", read_annotation);
  job.alias_sets = fields.list("aliasSets", read_aliases);
  job.files = fields.list("files", read_file);
  job.threads = fields.count("threads");
  job.max_waiting_bytes = static_cast<size_t>(fields.integer("maxWaitingBytes"));
  job.reading.ignore_missing_eof = fields.flag("ignoreMissingEof");
  job.reading.cram_reference = fields.text("cramReference");
  job.reading.temporary_directory = fields.text("temporaryDirectory");
  return job;
}

}  // namespace tallyseq::addon
