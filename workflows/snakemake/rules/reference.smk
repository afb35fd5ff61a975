# The reference files under plain names, and the index if it is prebuilt.

INDEX = f"results/index/{ROUTE}"
GENOME = "results/reference/genome.fa"
TRANSCRIPTS = "results/reference/transcripts.fa"
GTF = "results/reference/annotation.gtf"


rule unpack_reference:
    input:
        lambda wildcards: PLAN[wildcards.name],
    output:
        temp("results/reference/{name,genome|transcripts|annotation}.{extension,fa|gtf}"),
    params:
        sources=lambda wildcards: stamps([PLAN[wildcards.name]]),
    log:
        "logs/unpack_reference/{name}.{extension}.log",
    threads: 1
    resources:
        mem_mb=500,
        runtime=60,
    shell:
        "gzip -dcf <{input:q} >{output:q} 2>{log:q}"


if PLAN["index"]:

    localrules:
        link_index,

    rule link_index:
        input:
            list(PLAN["index"].values()),
        output:
            directory(INDEX),
        params:
            names=list(PLAN["index"]),
            sources=literal(stamps(PLAN["index"].values())),
        log:
            f"{LOGS}/link_index.log",
        threads: 1
        resources:
            mem_mb=500,
            runtime=10,
        shell:
            """
            exec >{log:q} 2>&1
            mkdir -p {output:q}
            set -- {params.names:q}
            for file in {input:q}; do
                [[ $file == /* ]] || file=$PWD/$file
                ln -s "$file" {output:q}/"$1"
                shift
            done
            """
