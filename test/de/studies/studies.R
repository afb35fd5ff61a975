# R's answer to each case of questions.js: a data set, and the name of a question.
library(edgeR)
library(splines)
source(input$reader)

table <- function(ids, change, pvalue, padj = p.adjust(pvalue, "BH")) {
  list(geneIds = ids, log2FoldChange = unname(change), pvalue = unname(pvalue), padj = unname(padj))
}
ofLimma <- function(fit, ...) with(eBayes(fit, ...), table(rownames(coefficients), coefficients[, 1], p.value[, 1]))
ofEdger <- function(test) table(rownames(test), test$table$logFC, test$table$PValue)
ofDeseq2 <- function(result) table(rownames(result), result$log2FoldChange, result$pvalue, result$padj)

answer <- function(given) {
  data <- readDataset(given)
  counts <- data$counts
  isFilled <- colSums(data$design != 0) > 0
  design <- data$design[, isFilled]
  contrast <- data$weights[isFilled]
  # The contrast is its first coefficient, so that limma's errors are exact.
  turned <- contrastAsCoef(design, contrast)$design
  block <- if (!is.null(given$block)) data$samples[[given$block]]
  keep <- filterByExpr(counts, design)
  y <- calcNormFactors(DGEList(counts[keep, ]))
  weights <- if (!is.null(given$weights)) matrix(given$weights, nrow(counts), ncol(counts), byrow = length(given$weights) == ncol(counts))

  twice <- function() {
    v <- voom(y, design)
    first <- duplicateCorrelation(v, design, block = block)$consensus
    v <- voom(y, design, block = block, correlation = first)
    list(v = v, first = first, correlation = duplicateCorrelation(v, design, block = block)$consensus)
  }
  dataSet <- function(rows = TRUE, model = data$formula) DESeq2::DESeqDataSetFromMatrix(counts[rows, ], data$samples, model)
  deseq2 <- function(dds, ...) DESeq2::DESeq(dds, quiet = TRUE, ...)
  compared <- function(dds) ofDeseq2(DESeq2::results(dds, if (length(data$contrast) == 3) data$contrast else contrast))
  setTests <- function(v, ...) {
    index <- ids2indices(given$sets, rownames(v))
    list(name = names(index), pvalue = fry(v, index, design, contrast, sort = FALSE, ...)$PValue)
  }

  switch(given$question,
    block = with(twice(), {
      fit <- lmFit(v, turned, block = block, correlation = correlation)
      fixed <- voom(y, design, block = block, correlation = 0.3)
      whole <- lmFit(fixed, design, block = block, correlation = 0.3)
      list(
        correlation = correlation, tests = ofLimma(fit),
        fixed = ofLimma(lmFit(fixed, turned, block = block, correlation = 0.3)),
        approximate = ofLimma(contrasts.fit(whole, contrast)),
        together = eBayes(whole[, -1])$F.p.value, sets = setTests(fixed, block = block, correlation = 0.3)
      )
    }),
    "block, limma-trend" = {
      values <- cpm(y, log = TRUE, prior.count = 3)
      correlation <- duplicateCorrelation(values, design, block = block)$consensus
      list(correlation = correlation, tests = ofLimma(lmFit(values, turned, block = block, correlation = correlation), trend = TRUE))
    },
    "sample weights" = {
      v <- voomWithQualityWeights(y, design)
      list(sampleWeights = v$targets$sample.weights, tests = ofLimma(lmFit(v, turned)), sets = setTests(v))
    },
    voomLmFit = {
      fit <- suppressMessages(voomLmFit(y, turned, block = block, sample.weights = TRUE))
      list(correlation = fit$correlation, sampleWeights = fit$targets$sample.weight, tests = ofLimma(fit))
    },
    "weighted voom" = {
      v <- voom(y, design, weights = weights[keep, ])
      list(tests = ofLimma(lmFit(v$E, turned, weights = v$weights * weights[keep, ])))
    },
    "weighted edger" = {
      y$weights <- weights[keep, ]
      adjusted <- glmQLFit(y, design, robust = TRUE)
      y <- estimateDisp(y, design, robust = TRUE)
      list(
        ql = ofEdger(glmQLFTest(adjusted, contrast = contrast)),
        legacy = ofEdger(glmQLFTest(glmQLFit(y, design, robust = TRUE, legacy = TRUE), contrast = contrast)),
        lrt = ofEdger(glmLRT(glmFit(y, design), contrast = contrast))
      )
    },
    "weighted deseq2" = {
      dds <- dataSet()
      SummarizedExperiment::assay(dds, "weights", withDimnames = FALSE) <- weights
      fit <- deseq2(dds)
      list(
        wald = compared(fit), lrt = compared(deseq2(dds, test = "LRT", reduced = data$reduced)),
        baseMean = SummarizedExperiment::rowData(fit)$baseMean
      )
    },
    surrogates = {
      values <- t(t(counts) / DESeq2::estimateSizeFactorsForMatrix(counts))
      values <- values[rowMeans(values) > 1, ]
      capture.output(found <- sva::svaseq(values, design, model.matrix(data$reduced, data$samples), n.sv = given$count))
      list(surrogates = t(as.matrix(found$sv)), count = sva::num.sv(log(values + 1), design, seed = 1))
    },
    "control genes" = {
      dds <- DESeq2::estimateSizeFactors(dataSet(), controlGenes = rownames(counts) %in% given$controlGenes)
      y$samples$norm.factors <- with(list(ratio = dds$sizeFactor / y$samples$lib.size), ratio / exp(mean(log(ratio))))
      list(
        sizeFactors = unname(dds$sizeFactor), deseq2 = compared(deseq2(dds)), voom = ofLimma(lmFit(voom(y, design), turned)),
        edger = ofEdger(glmQLFTest(glmQLFit(y, design, robust = TRUE), contrast = contrast))
      )
    },
    filters = {
      keep <- rowSums(cpm(counts) > 20) >= 3 & rowSums(counts) >= 40
      y <- calcNormFactors(DGEList(counts[keep, ]))
      list(deseq2 = compared(deseq2(dataSet(keep))), voom = ofLimma(lmFit(voom(y, design), turned)))
    },
    "model matrix" = {
      dds <- dataSet(model = design)
      reduced <- model.matrix(data$reduced, data$samples)
      reduced <- reduced[, colSums(reduced != 0) > 0, drop = FALSE]
      list(
        columns = as.list(as.data.frame(data$design)), wald = compared(deseq2(dds)),
        lrt = compared(deseq2(dds, test = "LRT", reduced = reduced))
      )
    }
  )
}

lapply(input$datasets, answer)
