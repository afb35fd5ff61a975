#!/usr/bin/env cwl-runner
cwlVersion: v1.2
class: Workflow
label: Count samples
doc: Count each sample in a job of its own, and gather one matrix. Given a sheet, go on to a report.

requirements:
  InlineJavascriptRequirement: {}
  ScatterFeatureRequirement: {}
  StepInputExpressionRequirement: {}

inputs:
  samples:
    type:
      type: array
      items:
        type: record
        fields:
          name: string
          alignments: File
  annotation: File
  strand:
    type: string
    default: auto
    doc: "'0' unstranded, '1' forward, '2' reverse, or auto to infer it for each sample."
  count_options: string[]?
  merge_options: string[]?
  sheet:
    type: File?
    doc: The sample sheet, which names the samples as `samples` does.
  design: string?
  contrasts: string[]?
  run_options: string[]?

outputs:
  matrix:
    type: File
    outputSource: merge/matrix
  summaries:
    type: File[]
    outputSource: count/summary
  qc:
    type: Directory[]
    outputSource: count/qc
  multiqc:
    type: { type: array, items: { type: array, items: File } }
    outputSource: count/multiqc
  report:
    type: Directory?
    outputSource: run/folder

steps:
  index:
    run: index.cwl
    in:
      annotation: annotation
      options: count_options
    out: [index]
  count:
    run: count.cwl
    scatter: [sample, alignments]
    scatterMethod: dotproduct
    in:
      sample: { source: samples, valueFrom: $(self.name) }
      alignments: { source: samples, valueFrom: $(self.alignments) }
      annotation: index/index
      strand: strand
      options: count_options
    out: [counts, summary, qc, multiqc]
  merge:
    run: merge.cwl
    in:
      tables: count/counts
      annotation: annotation
      options: merge_options
    out: [matrix]
  run:
    run: run.cwl
    # A design without a sheet must fail, not be passed over.
    when: $(Boolean(inputs.samples || inputs.design || inputs.contrasts))
    in:
      counts: merge/matrix
      summaries: count/summary
      samples: sheet
      design: design
      contrasts: contrasts
      options: run_options
    out: [folder]
