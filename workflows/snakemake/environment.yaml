# conda env create -f environment.yaml, then install tallyseq into it with npm.
# The versions are those that the workflow is tested with, as Debian 12 packages them.
name: tallyseq
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - nodejs=20
  - python=3.11
  - snakemake-minimal=7.21
  # Snakemake 7 calls a function that PuLP 2.8 renamed.
  - pulp<2.8
  # MultiQC 1.14 imports pkg_resources.
  - setuptools<81
  - fastqc=0.11.9
  - fastp=0.23
  - adapterremoval=2.3
  - subread=2.0
  - hisat2=2.2.1
  - star=2.7.10b
  - salmon=1.10
  - samtools=1.16
  - multiqc=1.14
