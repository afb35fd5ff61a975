if not PLAN["index"]:

    rule subread_index:
        input:
            GENOME,
        output:
            directory(INDEX),
        params:
            extra=extra("index"),
            sources=sources("genome"),
        log:
            f"{LOGS}/index.log",
        threads: 1
        resources:
            mem_mb=16000,
            runtime=480,
        shell:
            """
            exec >{log:q} 2>&1
            mkdir -p {output:q}
            subread-buildindex -o {output:q}/genome {params.extra:q} {input:q}
            """


rule subjunc:
    input:
        reads=f"results/{TRIMMED}/{{sample}}",
        genome=INDEX,
        gtf=GTF,
    output:
        bam=OUT + "/bam/{sample}.bam",
        junctions=OUT + "/bam/{sample}.junction.bed",
        scratch=temp(directory(OUT + "/scratch/{sample}")),
    params:
        reads=mate_flags(TRIMMED, "-r", ["-r", "-R"]),
        extra=extra("subjunc"),
        sources=sources("annotation"),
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
        subjunc -T {threads} -i {input.genome:q}/genome -a {input.gtf:q} {params.reads:q} \
            -o {output.scratch:q}/unsorted.bam {params.extra:q}
        samtools sort -@ $(({threads} - 1)) -m 500M -T {output.scratch:q}/sort -o {output.bam:q} \
            {output.scratch:q}/unsorted.bam
        mv {output.scratch:q}/unsorted.bam.junction.bed {output.junctions:q}
        """
