#!/usr/bin/env cwl-runner
cwlVersion: v1.2
class: CommandLineTool
label: tallyseq index
doc: Parse an annotation once, for all the jobs that count against it.

hints:
  ResourceRequirement:
    coresMin: 1
    coresMax: 2
    ramMin: 2000

baseCommand: [tallyseq, index, -o, annotation.tsi]
arguments:
  - { prefix: -T, valueFrom: $(runtime.cores) }

inputs:
  annotation:
    type: File
    doc: GTF, GFF3, SAF or BED, plain or gzipped.
    inputBinding: { prefix: -a }
  options:
    type: string[]?
    doc: The words that count.cwl is given, since some of them, such as -g, decide what the index holds.
    inputBinding: { position: 1 }

outputs:
  index:
    type: File
    outputBinding: { glob: annotation.tsi }
