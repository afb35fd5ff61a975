#!/usr/bin/env cwl-runner
cwlVersion: v1.2
class: CommandLineTool
label: tallyseq count
doc: Count one sample's aligned reads per gene, as featureCounts does, and check them in the same pass.

hints:
  ResourceRequirement:
    coresMin: 1
    coresMax: 4
    ramMin: 2000

baseCommand: [tallyseq, count, --json]
arguments:
  - { prefix: -T, valueFrom: $(runtime.cores) }
  - { prefix: --tmpDir, valueFrom: $(runtime.tmpdir) }
  - { prefix: -o, valueFrom: ./$(inputs.sample).counts.txt }
  - { prefix: --multiqc, valueFrom: ./$(inputs.sample) }
  - { prefix: --qc, valueFrom: ./$(inputs.sample).qc }
stdout: $(inputs.sample).summary.json

inputs:
  alignments:
    type: File
    doc: SAM, BAM or CRAM, in any order of reads. It needs no index.
    inputBinding: { position: 2 }
  sample:
    type: string
    doc: The name of the column and of the output files, without commas or slashes.
    inputBinding: { prefix: --sample-names }
  annotation:
    type: File
    doc: GTF, GFF3, SAF or BED, plain or gzipped, or its index from index.cwl.
    inputBinding: { prefix: -a }
  strand:
    type: string
    default: auto
    doc: "'0' unstranded, '1' forward, '2' reverse, or auto to infer it."
    inputBinding: { prefix: -s }
  options:
    type: string[]?
    doc: Further words for the command line, such as [-Q, '10'].
    inputBinding: { position: 1 }

outputs:
  counts:
    type: File
    outputBinding: { glob: '*.counts.txt' }
  summary:
    type: stdout
    doc: The JSON summary, with any warnings.
  qc:
    type: Directory
    doc: The figures of samtools and Picard, which MultiQC reads, and any tracks.
    outputBinding: { glob: '*.qc' }
  multiqc:
    type: File[]
    doc: featureCounts' summary, and the sections on strandedness and biotypes.
    outputBinding: { glob: ['*.counts.txt.summary', '*_mqc.json'] }
