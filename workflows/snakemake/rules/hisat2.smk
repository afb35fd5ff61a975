QUALITY_FILES += for_each_sample(OUT + "/bam/{sample}.hisat2.log")


if not PLAN["index"]:

    rule hisat2_index:
        input:
            GENOME,
        output:
            directory(INDEX),
        params:
            extra=extra("index"),
            sources=sources("genome"),
        log:
            f"{LOGS}/index.log",
        threads: 8
        resources:
            mem_mb=16000,
            runtime=480,
        shell:
            """
            exec >{log:q} 2>&1
            mkdir -p {output:q}
            hisat2-build -p {threads} {params.extra:q} {input:q} {output:q}/genome
            """


# Building these into the index would take far more memory than giving them to each alignment.
rule hisat2_splice_sites:
    input:
        GTF,
    output:
        f"{OUT}/splice_sites.tsv",
    params:
        sources=sources("annotation"),
    log:
        f"{LOGS}/splice_sites.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{PYTHON:q} {HERE:q}/scripts/splice-sites.py <{input:q} >{output:q} 2>{log:q}"


rule hisat2:
    input:
        reads=f"results/{TRIMMED}/{{sample}}",
        genome=INDEX,
        sites=f"{OUT}/splice_sites.tsv",
    output:
        bam=OUT + "/bam/{sample}.bam",
        summary=OUT + "/bam/{sample}.hisat2.log",
        scratch=temp(directory(OUT + "/scratch/{sample}")),
    params:
        reads=mate_flags(TRIMMED, "-U", ["-1", "-2"]),
        extra=extra("hisat2"),
    log:
        LOGS + "/align/{sample}.log",
    threads: 8
    resources:
        mem_mb=16000,
        runtime=720,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output.scratch:q}
        hisat2 -p {threads} -x {input.genome:q}/genome {params.reads:q} \
            --known-splicesite-infile {input.sites:q} \
            --new-summary --summary-file {output.summary:q} {params.extra:q} |
            samtools sort -@ $(({threads} - 1)) -m 500M -T {output.scratch:q}/sort -o {output.bam:q}
        """
