rule report:
    input:
        counted=[file for files in REPORT_INPUTS.values() for file in files],
        sheet=PLAN["sheet"],
    output:
        directory(f"{OUT}/report"),
    params:
        counted=[word for flag, files in REPORT_INPUTS.items() for word in (flag, *files)],
        analysis=literal(PLAN["analysis"]),
        extra=extra("run"),
        sources=sources("sheet", tool="run"),
    log:
        f"{LOGS}/report.log",
    threads: 4
    resources:
        mem_mb=8000,
        runtime=240,
    shell:
        """
        {TALLYSEQ:q} run -T {threads} {params.counted:q} --samples {input.sheet:q} \
            {params.analysis:q} -o {output:q} {params.extra:q} 2>{log:q}
        """


# It is given files rather than results/, which may hold other routes and earlier samples.
rule multiqc:
    input:
        QUALITY_FILES,
    output:
        directory(f"{OUT}/multiqc"),
    params:
        extra=extra("multiqc"),
    log:
        f"{LOGS}/multiqc.log",
    threads: 1
    resources:
        mem_mb=8000,
        runtime=120,
    shell:
        """
        multiqc --config {HERE:q}/multiqc.yaml --outdir {output:q} {params.extra:q} {input:q} \
            >{log:q} 2>&1
        """


def logged_warnings():
    logs = [*for_each_sample(LOGS + "/count/{sample}.log"), *rules.report.log, f"{LOGS}/merge.log"]
    for log in filter(os.path.exists, logs):
        with open(log, encoding="utf-8") as lines:
            yield from (f"{log}: {line.strip()}" for line in lines if line.startswith("warning: "))


def salmon_runs():
    for sample in SAMPLES:
        file = f"{OUT}/quant/{sample}/aux_info/meta_info.json"
        if os.path.exists(file):
            with open(file, encoding="utf-8") as info:
                yield sample, json.load(info)


def strands():
    for file in filter(os.path.exists, REPORT_INPUTS.get("--summaries", [])):
        with open(file, encoding="utf-8") as summary:
            for sample in json.load(summary)["samples"]:
                yield sample["sample"], ("unstranded", "forward", "reverse")[sample["strand"]]
    for sample, info in salmon_runs():
        yield sample, {"F": "forward", "R": "reverse"}.get(info["library_types"][0][-1], "unstranded")


def strand_disagreement():
    """Each sample is counted alone, so no job can see that they differ."""
    by_strand = {}
    for sample, strand in strands():
        by_strand.setdefault(strand, []).append(sample)
    if len(by_strand) > 1:
        groups = "; ".join(f"{strand}: {', '.join(each)}" for strand, each in by_strand.items())
        yield f"warning: the samples differ in strandedness ({groups}). Check their protocols."


def low_mapping():
    """Salmon's counterpart of count's warning, from the same share of 30%."""
    for sample, info in salmon_runs():
        if info["percent_mapped"] < 30:
            yield (
                f"warning: Salmon mapped {info['percent_mapped']:.1f}% of the reads of {sample}. "
                "Check the transcripts and the strandedness."
            )


onsuccess:
    for warning in [*logged_warnings(), *strand_disagreement(), *low_mapping()]:
        logger.warning(warning)
