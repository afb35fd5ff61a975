#!/usr/bin/env cwl-runner
cwlVersion: v1.2
class: CommandLineTool
label: tallyseq run
doc: Take a matrix of counts to a table for each contrast, and a report.

hints:
  ResourceRequirement:
    coresMin: 1
    coresMax: 4
    ramMin: 8000

baseCommand: [tallyseq, run, -o, report]
arguments:
  - { prefix: -T, valueFrom: $(runtime.cores) }

inputs:
  counts:
    type: File
    inputBinding: { prefix: --counts }
  average_lengths:
    type: File?
    doc: From merge.cwl, for counts that were summed from transcripts.
    inputBinding: { prefix: --average-lengths }
  summaries:
    type: File[]?
    doc: From count.cwl, so that the report shows what became of the reads.
    inputBinding: { prefix: --summaries }
  samples:
    type: File
    doc: The sample sheet, as CSV, TSV or xlsx.
    inputBinding: { prefix: --samples }
  design:
    type: string?
    doc: A formula over the sheet's columns, such as '~ batch + condition'.
    inputBinding: { prefix: --design }
  contrasts:
    type:
      - 'null'
      - { type: array, items: string, inputBinding: { prefix: --contrast=, separate: false } }
    doc: Each as condition,treated,control. Without any, the report only explores.
    inputBinding: {}
  options:
    type: string[]?
    doc: Further words for the command line, such as [--method, voom].
    inputBinding: { position: 1 }

outputs:
  folder:
    type: Directory
    doc: All that run writes, with report.html and a table for each contrast in results.
    outputBinding: { glob: report }
