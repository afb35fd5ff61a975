# Not fastp's folder, so that a change of trimmer aligns the reads again.
TRIMMED = "adapterremoval/trimmed"
QUALITY_FILES += for_each_sample("results/adapterremoval/{sample}.settings")


rule adapterremoval:
    input:
        reads="results/reads/{sample}",
        checked="results/fastqc/{sample}",
    output:
        reads=temp(directory(f"results/{TRIMMED}/{{sample}}")),
        summary="results/adapterremoval/{sample}.settings",
    params:
        source=mate_flags("reads", "--file1", ["--file1", "--file2"]),
        target=mate_flags(TRIMMED, "--output1", ["--output1", "--output2"]),
        extra=extra("adapterremoval"),
    log:
        "logs/adapterremoval/{sample}.log",
    threads: 4
    resources:
        mem_mb=2000,
        runtime=240,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output.reads:q}
        # By default it stops at a quality above 41, which newer sequencers write.
        AdapterRemoval --threads {threads} {params.source:q} {params.target:q} --qualitymax 93 \
            --trimns --trimqualities --gzip --gzip-level 1 --settings {output.summary:q} \
            --basename {output.reads:q}/dropped {params.extra:q}
        """
