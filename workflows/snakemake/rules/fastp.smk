TRIMMED = "trimmed"
QUALITY_FILES += for_each_sample("results/fastp/{sample}.fastp.json")


rule fastp:
    input:
        reads="results/reads/{sample}",
        checked="results/fastqc/{sample}",
    output:
        reads=temp(directory(f"results/{TRIMMED}/{{sample}}")),
        json="results/fastp/{sample}.fastp.json",
        html="results/fastp/{sample}.fastp.html",
    params:
        source=mate_flags("reads", "--in1", ["--in1", "--in2"]),
        target=mate_flags(TRIMMED, "--out1", ["--out1", "--out2"]),
        extra=extra("fastp"),
    log:
        "logs/fastp/{sample}.log",
    threads: 4
    resources:
        mem_mb=6000,
        runtime=240,
    shell:
        """
        exec >{log:q} 2>&1
        mkdir -p {output.reads:q}
        fastp --thread {threads} {params.source:q} {params.target:q} \
            --json {output.json:q} --html {output.html:q} {params.extra:q}
        """
