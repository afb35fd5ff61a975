# The raw reads and their quality control, which all routes share.


def mates_of(sample):
    return ["R1", "R2"] if SAMPLES[sample]["fastq2"] else ["R1"]


def mate_files(folder, sample):
    return [f"results/{folder}/{sample}/{sample}_{mate}.fastq.gz" for mate in mates_of(sample)]


def read_stamps(wildcards):
    return [stamps(SAMPLES[wildcards.sample][mate]) for mate in ("fastq1", "fastq2")]


def mate_flags(folder, single, paired):
    """The words that give a tool a sample's files: one flag if single-end, or one for each mate."""

    def words(wildcards):
        files = mate_files(folder, wildcards.sample)
        flags = paired if len(files) == 2 else [single]
        return [word for pair in zip(flags, files) for word in pair]

    return words


QUALITY_FILES += for_each_sample("results/fastqc/{sample}")


rule gather_reads:
    input:
        first=lambda wildcards: SAMPLES[wildcards.sample]["fastq1"],
        second=lambda wildcards: SAMPLES[wildcards.sample]["fastq2"],
    output:
        temp(directory("results/reads/{sample}")),
    params:
        sources=read_stamps,
    log:
        "logs/gather_reads/{sample}.log",
    threads: 1
    resources:
        mem_mb=500,
        runtime=120,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output:q}
        bash {HERE:q}/scripts/gather-reads.sh {output:q}/{wildcards.sample:q}_R1.fastq.gz {input.first:q}
        bash {HERE:q}/scripts/gather-reads.sh {output:q}/{wildcards.sample:q}_R2.fastq.gz {input.second:q}
        """


rule fastqc:
    input:
        "results/reads/{sample}",
    output:
        directory("results/fastqc/{sample}"),
    params:
        reads=lambda wildcards: mate_files("reads", wildcards.sample),
        sources=read_stamps,
    log:
        "logs/fastqc/{sample}.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=240,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output:q}
        fastqc --threads {threads} --outdir {output:q} --dir {output:q} {params.reads:q}
        {PYTHON:q} {HERE:q}/scripts/check-reads.py {wildcards.sample:q} {output:q} {params.reads:q}
        """
