# Rscript peer.R TASK FOLDER: what an R user would run. It writes out.tsv.
arguments <- commandArgs(trailingOnly = TRUE)
task <- arguments[1]
input <- function(name) file.path(arguments[2], name)
suppressPackageStartupMessages(
  if (task %in% c("deseq2", "rlog")) library(DESeq2) else library(edgeR)
)
counts <- as.matrix(read.delim(input("counts.tsv"), row.names = 1))
samples <- read.delim(input("samples.tsv"), row.names = 1, stringsAsFactors = TRUE)
design <- model.matrix(~ batch + condition, samples)

filtered <- function() {
  y <- DGEList(counts)
  calcNormFactors(y[filterByExpr(y, design), , keep.lib.sizes = FALSE])
}
readSets <- function() {
  lines <- strsplit(readLines(input("sets.gmt")), "\t", fixed = TRUE)
  setNames(lapply(lines, `[`, -(1:2)), vapply(lines, `[`, "", 1))
}
renamed <- function(table, columns) setNames(table[columns], names(columns))

moderated <- function(fit) {
  tests <- topTable(eBayes(fit), coef = "conditionB", number = Inf, sort.by = "none")
  renamed(tests, c(log2FoldChange = "logFC", stat = "t", pvalue = "P.Value", padj = "adj.P.Val"))
}

table <- switch(task,
  tmm = {
    y <- calcNormFactors(DGEList(counts))
    data.frame(factor = y$samples$norm.factors, first = cpm(y)[1, ], row.names = colnames(y))
  },
  deseq2 = {
    fit <- DESeq(DESeqDataSetFromMatrix(counts, samples, ~ batch + condition), quiet = TRUE)
    as.data.frame(results(fit, contrast = c("condition", "B", "A")))
  },
  rlog = as.data.frame(rlog(counts)),
  edger = {
    fit <- glmQLFit(filtered(), design, robust = TRUE)
    tests <- topTags(glmQLFTest(fit, coef = "conditionB"), n = Inf, sort.by = "none")$table
    renamed(tests, c(log2FoldChange = "logFC", stat = "F", pvalue = "PValue", padj = "FDR"))
  },
  voom = moderated(lmFit(voom(filtered(), design), design)),
  weights = moderated(lmFit(voomWithQualityWeights(filtered(), design), design)),
  block = {
    y <- filtered()
    correlation <- function(v) duplicateCorrelation(v, design, block = samples$cage)$consensus
    v <- voom(y, design, block = samples$cage, correlation = correlation(voom(y, design)))
    moderated(lmFit(v, design, block = samples$cage, correlation = correlation(v)))
  },
  gsea = {
    ranking <- sort(with(read.delim(input("genes.rnk"), header = FALSE), setNames(V2, V1)), decreasing = TRUE)
    weights <- unname(abs(ranking))
    score <- function(ranks) {
      ranks <- sort.int(ranks, method = "quick")
      steps <- weights[ranks] / sum(weights[ranks])
      sums <- cumsum(steps) - (ranks - seq_along(ranks)) / (length(weights) - length(ranks))
      high <- max(sums)
      low <- min(sums - steps)
      if (high >= -low) high else low
    }
    as.data.frame(t(sapply(readSets(), function(genes) {
      es <- score(match(genes, names(ranking)))
      random <- replicate(1000, score(sample.int(length(weights), length(genes), useHash = TRUE)))
      c(es = es, nes = es / abs(mean(random[random * es > 0])))
    })))
  },
  camera = {
    v <- voom(filtered(), design)
    tests <- camera(v, ids2indices(readSets(), rownames(v)), design, contrast = "conditionB")
    renamed(tests, c(size = "NGenes", pvalue = "PValue", padj = "FDR"))
  }
)
write.table(cbind(id = rownames(table), table), "out.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
