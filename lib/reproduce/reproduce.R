# Repeats an analysis of tallyseq in DESeq2, edgeR or limma, and prints how far the two agree.
#
#   Rscript reproduce.R        or, in R:  source("reproduce.R")
#
# It leaves `fit` (also saved as reproduce.rds), `results` with a table for each comparison, and
# `agreement`. The script is the same for every analysis: all that differs is in the folder reproduce/.

# ---- The inputs ----

folder <- local({
  sourced <- unlist(lapply(sys.frames(), function(frame) frame$ofile))
  run <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)), fixed = TRUE)
  folders <- c(dirname(c(rev(sourced), run)), ".")
  folders[file.exists(file.path(folders, "reproduce", "settings.tsv"))][1]
})
if (is.na(folder)) stop("The folder reproduce/ is not beside reproduce.R. Copy the whole folder of the run.")

# tallyseq puts an apostrophe before text that a spreadsheet would take for a formula.
plain <- function(text) sub("^'([[:space:]']*[-=+@])", "\\1", text)
readText <- function(...) {
  cells <- read.delim(file.path(folder, ...), header = FALSE, colClasses = "character", na.strings = character(), encoding = "UTF-8")
  cells[] <- lapply(cells, plain)
  setNames(cells[-1, , drop = FALSE], unlist(cells[1, ]))
}
numbers <- function(text) as.numeric(replace(text, text == "NA", NA))
asMatrix <- function(table, first = 2) {
  columns <- seq(first, ncol(table))
  matrix(numbers(unlist(table[columns], use.names = FALSE)), nrow(table), dimnames = list(table[[1]], names(table)[columns]))
}

settings <- with(readText("reproduce", "settings.tsv"), split(value, setting))
has <- function(name) name %in% names(settings)
setting <- function(name, otherwise = NULL) if (has(name)) settings[[name]] else otherwise
number <- function(name, otherwise = NULL) if (has(name)) as.numeric(settings[[name]]) else otherwise
geneTable <- function(name) if (name %in% setting("tables")) asMatrix(readText("reproduce", paste0(name, ".tsv.gz")))

counts <- geneTable("counts")
averageLengths <- geneTable("lengths")
offsets <- geneTable("offsets")
givenFactors <- number("sizeFactors")
givenWeights <- if (has("weights")) matrix(number("weights"), nrow(counts), ncol(counts), byrow = TRUE) else geneTable("weights")
model <- asMatrix(readText("reproduce", "model.tsv"))
contrastTable <- readText("reproduce", "contrasts.tsv")
contrastsOf <- function(name, role) t(asMatrix(contrastTable, 3)[contrastTable[[1]] == name & contrastTable[[2]] == role, , drop = FALSE])
comparisons <- unique(contrastTable[[1]])

# The design's variables come first in the sheet.
samples <- data.frame(readText("reproduce", "samples.tsv")[-1], row.names = colnames(counts))
for (at in seq_len(number("variables"))) {
  levels <- setting(paste0("levels", at))
  labels <- make.unique(gsub("[^A-Za-z0-9_.]", ".", levels))
  samples[[at]] <- if (is.null(levels)) numbers(samples[[at]]) else factor(samples[[at]], levels, labels)
}

# The formula is put together from names, and never parsed. Where R makes another model matrix of it,
# as with curves or empty columns, the matrix itself is the design.
design <- local({
  termOf <- function(at) Reduce(function(a, b) call(":", a, b), lapply(names(samples)[number(paste0("term", at))], as.name))
  terms <- lapply(seq_along(grep("^term[0-9]+$", names(settings))), termOf)
  right <- Reduce(function(a, b) call("+", a, b), if (has("intercept") && length(terms)) terms else c(as.numeric(has("intercept")), terms))
  formula <- as.formula(call("~", right), globalenv())
  own <- tryCatch(model.matrix(formula, samples), error = function(error) NULL)
  if (identical(dim(own), dim(model)) && isTRUE(all.equal(c(own), c(model)))) formula else model
})

method <- setting("method")
package <- c(deseq2 = "DESeq2", edger = "edgeR", voom = "limma")[[method]]
hasFilters <- any(has(c("filterByExpression", "minTotal", "minCpm")))
for (needed in unique(c(package, if (method == "voom" || hasFilters) "edgeR"))) {
  if (!requireNamespace(needed, quietly = TRUE)) stop(needed, ' is not installed. Run BiocManager::install("', needed, '").')
  suppressPackageStartupMessages(library(needed, character.only = TRUE))
}

# ---- Filtering and scaling ----

keptGenes <- function(analysed) {
  keep <- rep(TRUE, nrow(counts))
  if (!hasFilters) return(if (method == "deseq2" || has("keepAllGenes")) keep else filterByExpr(analysed, model))
  if (has("filterByExpression")) {
    keep <- filterByExpr(counts, model, min.count = number("minCount", 10), min.total.count = number("minTotal", 15))
  } else if (has("minTotal")) {
    keep <- rowSums(counts) >= number("minTotal")
  }
  if (has("minCpm")) keep <- keep & rowSums(cpm(counts) > number("minCpm")) >= number("minSamples", 1)
  keep
}

centred <- function(values) values / exp(rowMeans(log(values)))

# For edgeR and voom. `lengths` are corrected for as tximport's vignette does.
digitalList <- function(analysed, lengths = NULL) {
  scaling <- c(tmm = "TMM", tmmwsp = "TMMwsp", rle = "RLE", "upper-quartile" = "upperquartile", none = "none")[setting("scaling")]
  all <- DGEList(analysed)
  keep <- keptGenes(analysed)
  y <- all[keep, , keep.lib.sizes = FALSE]
  if (!is.null(offsets)) {
    y <- scaleOffset(y, offsets[keep, ])
  } else if (!is.null(givenFactors)) {
    y$samples$norm.factors <- c(centred(t(givenFactors / y$samples$lib.size)))
  } else if (!is.null(lengths)) {
    corrected <- analysed / centred(lengths)
    sizes <- calcNormFactors(corrected, method = scaling) * colSums(corrected)
    y <- scaleOffset(all, log(t(t(centred(lengths)) * sizes)))[keep, ]
  } else {
    y <- calcNormFactors(y, method = scaling)
  }
  if (!is.null(givenWeights)) y$weights <- givenWeights[keep, ]
  y
}

# The model in which all the tested contrasts are zero.
reducedModel <- function(tested) {
  decomposition <- qr(tested)
  isFree <- rowSums(tested != 0) == 0
  if (sum(!isFree) == decomposition$rank) return(model[, isFree, drop = FALSE])
  model %*% qr.Q(decomposition, complete = TRUE)[, -seq_len(decomposition$rank), drop = FALSE]
}

resultTable <- function(genes, change, pvalue, padj = p.adjust(pvalue, setting("adjustment"))) {
  data.frame(log2FoldChange = unname(change), pvalue = unname(pvalue), padj = unname(padj), row.names = genes)
}
threshold <- number("lfcThreshold")

# ---- DESeq2 ----

fitDeseq2 <- function() {
  keep <- keptGenes(counts)
  whole <- round(counts[keep, ])
  dds <- suppressMessages(DESeqDataSetFromMatrix(whole, samples, design))
  if (!is.null(givenWeights)) assay(dds, "weights", withDimnames = FALSE) <- givenWeights[keep, ]
  if (!is.null(offsets)) {
    normalizationFactors(dds) <- centred(exp(offsets[keep, ]))
  } else if (!is.null(givenFactors)) {
    sizeFactors(dds) <- givenFactors
  } else {
    if (!is.null(averageLengths)) assay(dds, "avgTxLength") <- averageLengths[keep, ]
    lacksRatios <- all(rowSums(whole == 0) > 0)
    dds <- suppressMessages(estimateSizeFactors(dds, type = if (lacksRatios) "poscounts" else setting("scaling")))
  }
  common <- list(dds, fitType = setting("fitType", "parametric"), minReplicatesForReplace = if (has("keepOutliers")) Inf else 7, quiet = TRUE)
  ratioTest <- if (has("reduced")) list(test = "LRT", full = model, reduced = reducedModel(contrastsOf(comparisons[1], "tested")))
  do.call(DESeq, c(common, ratioTest))
}

# DESeq2 reports no change between two groups that have no reads, but only if it is given their levels.
deseq2Contrast <- function(name) {
  pair <- setting(paste0("pair", match(name, comparisons)))
  if (is.null(pair) || is.matrix(design) || any(attr(terms(design), "order") > 1)) return(c(contrastsOf(name, "shown")))
  at <- as.integer(pair[1])
  c(names(samples)[at], levels(samples[[at]])[match(pair[-1], setting(paste0("levels", at)))])
}

testDeseq2 <- function(name) {
  options <- list(
    fit,
    contrast = deseq2Contrast(name), alpha = number("alpha"), pAdjustMethod = setting("adjustment"),
    independentFiltering = !has("keepAllGenes"), lfcThreshold = threshold, altHypothesis = setting("alternative", "greaterAbs")
  )
  table <- do.call(DESeq2::results, c(options, if (has("keepOutliers")) list(cooksCutoff = FALSE)))
  resultTable(rownames(table), table$log2FoldChange, table$pvalue, table$padj)
}

# ---- edgeR ----

fitEdger <- function() {
  y <- digitalList(counts, averageLengths)
  if (setting("test") != "ql" || has("legacy")) y <- estimateDisp(y, model, robust = has("robust"))
  switch(setting("test"),
    ql = glmQLFit(y, model, robust = has("robust"), legacy = has("legacy")),
    lrt = glmFit(y, model),
    exact = y
  )
}

exactEdger <- function(y, contrast) {
  rows <- apply(model, 1, paste, collapse = " ")
  y$samples$group <- factor(match(rows, unique(rows)))
  ofGroups <- qr.solve(t(model[!duplicated(rows), ]), contrast)
  exactTest(y, c(which.min(ofGroups), which.max(ofGroups)))
}

testEdger <- function(name) {
  tested <- contrastsOf(name, "tested")
  shown <- contrastsOf(name, "shown")
  test <- function(contrast) {
    if (setting("test") == "exact") return(exactEdger(fit, contrast))
    if (threshold > 0) return(glmTreat(fit, contrast = c(contrast), lfc = threshold))
    if (setting("test") == "ql") glmQLFTest(fit, contrast = contrast) else glmLRT(fit, contrast = contrast)
  }
  table <- test(tested)$table
  change <- if (ncol(shown) == 0) NA else if (all(dim(shown) == dim(tested)) && all(shown == tested)) table$logFC else test(shown)$table$logFC
  resultTable(rownames(table), change, table$PValue)
}

# ---- limma ----

block <- if (has("block")) samples[[number("block")]]

# The expression values, their weights, and any correlation within blocks.
weighExpression <- function() {
  analysed <- counts
  if (!is.null(averageLengths) && is.null(offsets) && is.null(givenFactors)) {
    abundances <- geneTable("abundances")
    scaled <- (if (is.null(abundances)) counts / averageLengths else abundances) * rowMeans(averageLengths)
    analysed <- t(t(scaled) * colSums(counts) / colSums(scaled))
  }
  y <- digitalList(analysed)
  sizes <- if (is.null(y$offset)) y$samples$lib.size * y$samples$norm.factors else exp(y$offset)
  sampleWeights <- correlation <- NULL
  # voom's trend depends on the sample weights and the correlation, so those are estimated twice.
  rounds <- if (!has("limmaTrend") && (has("sampleWeights") || has("block"))) 2 else 1
  for (round in seq_len(rounds)) {
    values <- if (has("limmaTrend")) {
      new("EList", list(E = cpm(y, log = TRUE, prior.count = 3), weights = 1 + 0 * y$counts))
    } else {
      voomAt(y$counts, sizes, weights = if (is.null(y$weights)) sampleWeights else y$weights, block = if (round > 1) block, correlation = correlation)
    }
    if (!is.null(y$weights)) values$weights <- values$weights * y$weights
    if (has("sampleWeights")) {
      sampleWeights <- arrayWeights(values, model, method = "genebygene")
      values$weights <- t(t(values$weights) * sampleWeights)
    }
    if (has("block")) correlation <- duplicateCorrelation(values, model, block = block)$consensus.correlation
  }
  values$correlation <- correlation
  values
}

# voom takes one library size for each sample. With one for each count, its steps are spelt out.
voomAt <- function(counts, sizes, ...) {
  if (!is.matrix(sizes)) return(voom(counts, model, lib.size = sizes, ...))
  values <- log2((counts + 0.5) / (sizes + 1) * 1e6)
  first <- lmFit(values, model, ...)
  hasReads <- rowSums(counts) > 0
  trend <- lowess((first$Amean + rowMeans(log2(sizes + 1)) - log2(1e6))[hasReads], sqrt(first$sigma[hasReads]), f = 0.5)
  expected <- first$coefficients %*% t(model) + log2(sizes + 1) - log2(1e6)
  new("EList", list(E = values, weights = matrix(approx(trend, xout = expected, rule = 2, ties = mean)$y^-4, nrow(values))))
}

linearFit <- function(columns) lmFit(expression, columns, block = block, correlation = expression$correlation)
moderated <- function(fit) eBayes(fit, trend = has("trend"), robust = has("robust"))

# contrasts.fit only approximates the errors under weights, so a contrast is made a coefficient instead.
fitContrasts <- function(fit, contrasts) {
  if (has("approximateContrasts")) return(contrasts.fit(fit, contrasts))
  linearFit(contrastAsCoef(model, contrasts)$design)[, 1]
}

testVoom <- function(name) {
  tested <- contrastsOf(name, "tested")
  shown <- contrastsOf(name, "shown")
  change <- if (ncol(shown) == 0) NA else c(fit$coefficients %*% shown)
  df <- qr(tested)$rank
  pvalue <- if (threshold > 0) {
    treat(fitContrasts(fit, tested), lfc = threshold, trend = has("trend"), robust = has("robust"))$p.value
  } else if (df == 1) {
    moderated(fitContrasts(fit, tested[, 1]))$p.value
  } else if (has("approximateContrasts")) {
    moderated(contrasts.fit(fit, tested))$F.p.value
  } else {
    squares <- function(each) each$sigma^2 * each$df.residual
    gained <- squares(linearFit(reducedModel(tested))) - squares(fit)
    pf(gained / df / fit$s2.post, df, fit$df.prior + fit$df.residual, lower.tail = FALSE)
  }
  resultTable(rownames(fit), change, c(pvalue))
}

# ---- The analysis, and its agreement with tallyseq's ----

if (method == "voom") expression <- weighExpression()
fit <- switch(method, deseq2 = fitDeseq2(), edger = fitEdger(), voom = moderated(linearFit(model)))
test <- switch(method, deseq2 = testDeseq2, edger = testEdger, voom = testVoom)
results <- sapply(comparisons, test, simplify = FALSE)

agreement <- do.call(rbind, lapply(comparisons, function(name) {
  table <- readText("results", paste0(name, ".tsv"))
  theirs <- results[[name]][match(table$gene_id, rownames(results[[name]])), ]
  change <- numbers(table[[if (has("shrink")) "log2FoldChange_unshrunken" else "log2FoldChange"]])
  padj <- numbers(table$padj)
  isSignificant <- function(values) !is.na(values) & values < number("alpha")
  inBoth <- !is.na(padj) & !is.na(theirs$padj)
  largest <- function(differences) if (any(!is.na(differences[inBoth]))) max(abs(differences[inBoth]), na.rm = TRUE) else NA
  logOf <- function(p) log10(pmax(p, 1e-300))
  data.frame(
    comparison = name, tested = sum(!is.na(padj)), testedInR = sum(!is.na(theirs$padj)),
    significant = sum(isSignificant(padj)), significantInR = sum(isSignificant(theirs$padj)),
    significantInBoth = sum(isSignificant(padj) & isSignificant(theirs$padj)),
    log2FoldChange = largest(change - theirs$log2FoldChange),
    log10p = largest(logOf(numbers(table$pvalue)) - logOf(theirs$pvalue))
  )
}))

cat("tallyseq ", setting("version"), " against ", package, " ", format(packageVersion(package)), ", with the design ", setting("formula"), "\n", sep = "")
given <- c("surrogate variables" = has("surrogates"), "size factors" = has("sizeFactors"), offsets = !is.null(offsets))
if (any(given)) cat("Taken from tallyseq, and so not checked: the ", paste(names(which(given)), collapse = " and the "), ".\n", sep = "")
if (has("shrink")) cat("The fold changes compared are those before shrinkage.\n")
with(agreement, cat(sprintf(
  paste0(
    "\n%s\n  Tested genes:        %d by tallyseq, %d by R\n  Significant genes:   %d by tallyseq, %d by R, %d by both\n",
    "  Largest difference:  %.2g in log2 fold change, %.2g in log10 p\n"
  ),
  comparison, tested, testedInR, significant, significantInR, significantInBoth, log2FoldChange, log10p
), sep = ""))
saveRDS(fit, file.path(folder, "reproduce.rds"))
cat("\nThe fitted ", class(fit)[1], " is in ", file.path(folder, "reproduce.rds"), "\n", sep = "")
