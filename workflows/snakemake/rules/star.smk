QUALITY_FILES += for_each_sample(OUT + "/bam/{sample}.Log.final.out")


if not PLAN["index"]:

    rule star_index:
        input:
            genome=GENOME,
            gtf=GTF,
        output:
            directory(INDEX),
        params:
            extra=extra("index"),
            sources=sources("genome", "annotation"),
        log:
            f"{LOGS}/index.log",
        threads: 8
        resources:
            mem_mb=40000,
            runtime=480,
        shell:
            """
            exec >{log:q} 2>&1
            mkdir -p {output:q}
            # STAR's manual asks for min(14, log2(length) / 2 - 1), or small genomes crash it.
            depth=$(wc -c <{input.genome:q} |
                awk '{{ depth = int(log($1) / log(4) - 1); print (depth < 14 ? depth : 14) }}')
            STAR --runMode genomeGenerate --runThreadN {threads} --genomeDir {output:q} \
                --genomeFastaFiles {input.genome:q} --sjdbGTFfile {input.gtf:q} \
                --genomeSAindexNbases "$depth" --limitGenomeGenerateRAM {resources.mem_mb}000000 \
                --outFileNamePrefix {output:q}/ {params.extra:q}
            """


rule star:
    input:
        reads=f"results/{TRIMMED}/{{sample}}",
        genome=INDEX,
    output:
        bam=OUT + "/bam/{sample}.bam",
        summary=OUT + "/bam/{sample}.Log.final.out",
        junctions=OUT + "/bam/{sample}.SJ.out.tab",
        scratch=temp(directory(OUT + "/scratch/{sample}")),
    params:
        reads=lambda wildcards: mate_files(TRIMMED, wildcards.sample),
        extra=extra("star"),
    log:
        LOGS + "/align/{sample}.log",
    threads: 8
    resources:
        mem_mb=40000,
        runtime=720,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output.scratch:q}
        STAR --runThreadN {threads} --genomeDir {input.genome:q} \
            --readFilesIn {params.reads:q} --readFilesCommand gzip -dc \
            --outSAMtype BAM Unsorted --outStd BAM_Unsorted --outBAMcompression 0 \
            --outSAMunmapped Within --outFileNamePrefix {output.scratch:q}/ {params.extra:q} |
            samtools sort -@ $(({threads} - 1)) -m 500M -T {output.scratch:q}/sort -o {output.bam:q}
        mv {output.scratch:q}/Log.final.out {output.summary:q}
        mv {output.scratch:q}/SJ.out.tab {output.junctions:q}
        """
