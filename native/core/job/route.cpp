#include "core/job/route.hpp"

namespace tallyseq {

Route::Route(const RouteRequest& request, const JobRequest& job, const IndexSet& indexes,
             const Header& header, const Workspace& workspace)
    : request_(request), state_(workspace.state) {
  if (request.annotation) {
    const Annotation& annotation = job.annotations.at(*request.annotation);
    context_.emplace(AssignmentContext{
        request.options, annotation, indexes.index_for(*request.annotation, request),
        contigs_.emplace(header.contigs, annotation.contig_names,
                         job.alias_sets.at(request.aliases),
                         request.options.mode == Mode::FeatureCounts)});
  } else if (request.reaches(Stage::Assignments)) {
    Value::refuse("annotation");
  }
  for (const ConsumerRequest& consumer : request.consumers) {
    consumers_.push_back(consumer.kind.start({consumer.options, header, workspace, context_}));
    orders_.emplace_back(state_);
  }
}

Members Route::finish() {
  Members results;
  for (size_t index = 0; index < consumers_.size(); ++index) {
    results.push_back({request_.consumers[index].name, consumers_[index]->finish()});
  }
  return results;
}

Route::Worker::Worker(Route& route) : route_(route) {
  if (route.context_ && route.request_.reaches(Stage::Assignments)) {
    assigner_ = route.request_.options.mode == Mode::FeatureCounts
                    ? make_featurecounts_assigner(*route.context_)
                    : make_htseq_assigner(*route.context_);
  }
  for (const auto& consumer : route.consumers_) workers_.push_back(consumer->make_worker());
}

void Route::Worker::take(const Batch* batch, const std::vector<Fragment>& fragments) {
  if (assigner_) assigner_->assign(fragments, assignments_);
  const Batch no_records;
  const Input input{batch != nullptr ? *batch : no_records, fragments, assignments_,
                    batch == nullptr};
  for (size_t index = 0; index < workers_.size(); ++index) {
    workers_[index]->take(input);
    if (!route_.request_.consumers[index].needs.file_order) continue;
    const auto commit = [&] { workers_[index]->commit(); };
    input.is_remainder ? commit() : route_.orders_[index].pass(input.batch.index, commit);
  }
}

void Route::Worker::deliver() {
  const std::lock_guard lock(route_.delivery_);
  const RunState::SerialSection timed(route_.state_);
  for (const auto& worker : workers_) worker->deliver();
}

}  // namespace tallyseq
