#include "core/job/request.hpp"

namespace tallyseq {
namespace {

template <class Read>
auto read_list(const Value& object, const char* name, const Read& read) {
  std::vector<decltype(read(object))> items;
  for (const Value& item : object.get<Array<Value>>(name)) items.push_back(read(item));
  return items;
}

NameTable read_names(const Value& object, const char* name) {
  return NameTable::from_lines(object.get<std::string>(name));
}

template <class Element>
const Element* read_column(const Value& annotation, const char* name, size_t size) {
  const auto& column = annotation.get<Array<Element>>(name);
  if (column.size != size) Value::refuse(name);
  return column.data;
}

Aliases read_aliases(const Value& given) {
  return {read_names(given, "inReads"), read_names(given, "inAnnotation")};
}

RouteRequest read_route(const Value& given) {
  RouteRequest route;
  if (given.find("annotation") != nullptr) given.read("annotation", route.annotation.emplace());
  given.read("aliases", route.aliases);
  given.read("onlyIfSingleEnd", route.only_if_single_end);
  if (const Value* rules = given.find("rules")) route.options = read_counting_options(*rules);
  for (const Member& consumer : given.get<Array<Member>>("consumers")) {
    route.consumers.emplace_back(consumer);
  }
  return route;
}

FileRequest read_file(const Value& given) {
  return {given.get<std::string>("path"), given.get<std::string>("label"),
          read_list(given, "routes", read_route)};
}

ConsumerKind kind_named(const std::string& name) {
  const auto found = consumer_kinds().find(name);
  if (found == consumer_kinds().end()) Value::refuse("the consumer " + name);
  return found->second;
}

}  // namespace

ConsumerRequest::ConsumerRequest(const Member& name_and_options)
    : name(name_and_options.name),
      options(name_and_options.value),
      kind(kind_named(name)),
      needs(kind.needs(options)) {}

Annotation read_annotation(const Value& given) {
  const size_t count = given.get<Array<uint32_t>>("gene").size;
  return {count,
          read_column<uint32_t>(given, "contig", count),
          read_column<double>(given, "start", count),
          read_column<double>(given, "end", count),
          read_column<uint8_t>(given, "strand", count),
          read_column<uint32_t>(given, "gene", count),
          static_cast<size_t>(given.get<double>("geneCount")),
          read_names(given, "contigNames"),
          read_names(given, "geneIds")};
}

JobRequest read_request(const Value& request) {
  JobRequest job;
  job.annotations = read_list(request, "annotations", read_annotation);
  job.alias_sets = read_list(request, "aliasSets", read_aliases);
  job.files = read_list(request, "files", read_file);
  request.read("threads", job.threads);
  request.read("maxMemory", job.max_waiting_bytes);
  job.temporary_directory = request.get<std::string>("tmpDir");
  request.read("ignoreMissingEof", job.reading.ignore_missing_eof);
  job.reading.cram_reference = request.get<std::string>("cramReference");
  return job;
}

}  // namespace tallyseq
