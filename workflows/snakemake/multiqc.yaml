no_version_check: true
# Only this workflow's suffixes are cut from names. MultiQC's own list would make one sample of
# wt.trim1 and wt.trim2.
fn_clean_exts:
  - type: regex
    pattern: '\.(fastq\.gz|fastp\.json|settings|hisat2\.log|Log\.final\.out|stats|flagstat|idxstats|(rna|insert_size|duplicate)_metrics)$'
fn_clean_trim: []
use_filename_as_sample_name:
  - fastp
