QUANTIFICATIONS = for_each_sample(OUT + "/quant/{sample}")
QUALITY_FILES += QUANTIFICATIONS

# The report needs the lengths, to correct for genes whose isoforms differ between samples.
REPORT_INPUTS = {"--counts": [f"{OUT}/counts.tsv"], "--average-lengths": [f"{OUT}/lengths.tsv"]}
GENE_SOURCES = {
    flag: PLAN[key] for flag, key in (("-a", "annotation"), ("--tx2gene", "tx2gene")) if PLAN[key]
}


def library_type(wildcards):
    sample = SAMPLES[wildcards.sample]
    if sample["strand"] == "auto":
        return "A"
    return ("I" if sample["fastq2"] else "") + {"0": "U", "1": "SF", "2": "SR"}[sample["strand"]]


if not PLAN["index"]:

    # A genome serves as decoy, which keeps reads from elsewhere off the transcripts.
    rule salmon_index:
        input:
            transcripts=TRANSCRIPTS,
            genome=GENOME if PLAN["genome"] else [],
        output:
            folder=directory(INDEX),
            targets=temp("results/reference/salmon_targets.fa"),
            decoys=temp("results/reference/salmon_decoys.txt"),
        params:
            decoys=lambda wildcards, output: ["--decoys", output.decoys] if PLAN["genome"] else [],
            extra=extra("index"),
            sources=sources("transcripts", "genome"),
        log:
            f"{LOGS}/index.log",
        threads: 8
        resources:
            mem_mb=32000,
            runtime=480,
        shell:
            """
            exec >{log:q} 2>&1
            # Unlike cat, awk ends a last line that lacks its line break.
            awk 1 {input.transcripts:q} {input.genome:q} >{output.targets:q}
            awk '/^>/ {{ print substr($1, 2) }}' {input.genome:q} </dev/null >{output.decoys:q}
            salmon --no-version-check index --threads {threads} --transcripts {output.targets:q} \
                {params.decoys:q} --index {output.folder:q} {params.extra:q}
            """


rule salmon:
    input:
        reads=f"results/{TRIMMED}/{{sample}}",
        transcripts=INDEX,
    output:
        directory(OUT + "/quant/{sample}"),
    params:
        reads=mate_flags(TRIMMED, "-r", ["-1", "-2"]),
        library=library_type,
        extra=extra("salmon"),
    log:
        LOGS + "/quant/{sample}.log",
    threads: 8
    resources:
        mem_mb=24000,
        runtime=480,
    shell:
        """
        exec >{log:q} 2>&1
        salmon --no-version-check quant --threads {threads} --index {input.transcripts:q} \
            --libType {params.library:q} {params.reads:q} --output {output:q} {params.extra:q}
        """


rule merge_transcripts:
    input:
        quantifications=QUANTIFICATIONS,
        genes=list(GENE_SOURCES.values()),
    output:
        counts=f"{OUT}/counts.tsv",
        lengths=f"{OUT}/lengths.tsv",
        abundances=f"{OUT}/tpm.tsv",
    params:
        names=",".join(SAMPLES),
        genes=[word for pair in GENE_SOURCES.items() for word in pair],
        extra=extra("merge"),
        sources=sources("annotation", "tx2gene", tool="merge"),
    log:
        f"{LOGS}/merge.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=60,
    shell:
        """
        {TALLYSEQ:q} merge {input.quantifications:q} --sample-names {params.names:q} \
            {params.genes:q} -o {output.counts:q} --write-lengths {output.lengths:q} \
            --write-abundances {output.abundances:q} {params.extra:q} 2>{log:q}
        """
