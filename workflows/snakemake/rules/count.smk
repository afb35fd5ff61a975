# From alignments to the matrix.

COUNTS = OUT + "/counts/{sample}"
ALIGNED = OUT + "/bam/{sample}.bam"
ANNOTATION_INDEX = f"{OUT}/annotation.tsi"

QUALITY_FILES += for_each_sample(
    f"{COUNTS}/counts.txt.summary",
    f"{COUNTS}/strandedness_mqc.json",
    f"{COUNTS}/biotypes_mqc.json",
    f"{COUNTS}/qc",
)
REPORT_INPUTS = {
    "--counts": [f"{OUT}/counts.tsv"],
    "--summaries": for_each_sample(f"{COUNTS}/summary.json"),
}


def alignments(wildcards):
    return SAMPLES[wildcards.sample]["bam"] or ALIGNED.format(sample=wildcards.sample)


if ROUTE != "bam":
    rule samtools:
        input:
            ALIGNED,
        output:
            f"{ALIGNED}.{PLAN['bamIndex']}",
        params:
            kind="-c" if PLAN["bamIndex"] == "csi" else "-b",
        log:
            LOGS + "/samtools/{sample}.log",
        threads: 2
        resources:
            mem_mb=2000,
            runtime=120,
        shell:
            "samtools index -@ $(({threads} - 1)) {params.kind} {input:q} {output:q} >{log:q} 2>&1"


# It takes count's words, since some of them, such as -g, decide what the index holds.
rule annotation_index:
    input:
        PLAN["annotation"],
    output:
        ANNOTATION_INDEX,
    params:
        extra=extra("count"),
        sources=sources("annotation"),
    log:
        f"{LOGS}/annotation_index.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        "{TALLYSEQ:q} index -T {threads} -a {input:q} -o {output:q} {params.extra:q} >{log:q} 2>&1"


rule count:
    input:
        bam=alignments,
        annotation=ANNOTATION_INDEX,
    output:
        table=f"{COUNTS}/counts.txt",
        summary=f"{COUNTS}/counts.txt.summary",
        json=f"{COUNTS}/summary.json",
        strandedness=f"{COUNTS}/strandedness_mqc.json",
        biotypes=f"{COUNTS}/biotypes_mqc.json",
        qc=directory(f"{COUNTS}/qc"),
    params:
        strand=lambda wildcards: SAMPLES[wildcards.sample]["strand"],
        folder=f"{COUNTS}/",
        extra=extra("count"),
        sources=sources(tool="count"),
        given=lambda wildcards: stamps([SAMPLES[wildcards.sample]["bam"]]),
    log:
        LOGS + "/count/{sample}.log",
    threads: 4
    resources:
        mem_mb=2000,
        runtime=120,
    shell:
        """
        {TALLYSEQ:q} count -T {threads} -a {input.annotation:q} -s {params.strand:q} \
            --sample-names {wildcards.sample:q} -o {output.table:q} --multiqc {params.folder:q} \
            --qc {output.qc:q} --json {params.extra:q} -- {input.bam:q} >{output.json:q} 2>{log:q}
        """


rule merge:
    input:
        tables=for_each_sample(f"{COUNTS}/counts.txt"),
        annotation=PLAN["annotation"],
    output:
        f"{OUT}/counts.tsv",
    params:
        extra=extra("merge"),
        sources=sources("annotation", tool="merge"),
    log:
        f"{LOGS}/merge.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=60,
    shell:
        """
        {TALLYSEQ:q} merge {input.tables:q} -a {input.annotation:q} -o {output:q} \
            {params.extra:q} 2>{log:q}
        """
