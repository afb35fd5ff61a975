# The bins of DEXSeq's vignette, diffSplice's tests, and catchSalmon's overdispersions.
library(edgeR)

bins <- lapply(input$annotations, function(file) {
  database <- suppressWarnings(suppressMessages(txdbmaker::makeTxDbFromGFF(file, "gtf")))
  parts <- as.data.frame(GenomicFeatures::exonicParts(database, linked.to.single.gene.only = TRUE))
  with(parts, sprintf("%s:E%03d %s %d %d %s", gene_id, exonic_part, seqnames, start, end, strand))
})

tests <- lapply(input$cases, function(case) {
  counts <- matrix(case$counts, length(case$genes))
  design <- model.matrix(as.formula(case$design), as.data.frame(case$samples))
  keep <- if (isTRUE(case$keepAllGenes)) rep(TRUE, nrow(counts)) else filterByExpr(counts, design)
  fit <- lmFit(voom(calcNormFactors(DGEList(counts[keep, ])), design), design)
  spliced <- diffSplice(fit, case$genes[keep], which(keep), verbose = FALSE)
  last <- ncol(design)
  list(
    rows = spliced$genes$ExonID - 1, genes = rownames(spliced$gene.F),
    ofFeatures = list(log2FoldChange = unname(spliced$coefficients[, last]), stat = unname(spliced$t[, last]), pvalue = unname(spliced$p.value[, last])),
    ofGenes = list(
      pvalue = unname(spliced$gene.simes.p.value[, last]), padj = unname(p.adjust(spliced$gene.simes.p.value[, last], "BH")),
      stat = unname(spliced$gene.F[, last]), pvalueF = unname(spliced$gene.F.p.value[, last])
    )
  )
})

list(bins = bins, tests = tests, overdispersion = catchSalmon(input$salmon, verbose = FALSE)$annotation$Overdispersion)
