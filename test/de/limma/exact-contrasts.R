# limma's exact answers: the contrast is made a coefficient before the genes are fitted with
# voom's weights, and F comes from the residuals with and without the tested columns.
library(edgeR)
source(input$reader)

lapply(input$datasets, function(given) {
  data <- readDataset(given)
  design <- data$design
  y <- calcNormFactors(DGEList(data$counts[filterByExpr(data$counts, design), ]))
  v <- voom(y, design)
  fit <- eBayes(lmFit(v, contrastAsCoef(design, data$weights)$design))
  reduced <- lmFit(v, model.matrix(data$reduced, data$samples))
  squares <- function(fit) fit$sigma^2 * fit$df.residual
  df <- reduced$df.residual - fit$df.residual
  f <- (squares(reduced) - squares(fit)) / df / fit$s2.post
  list(
    t = list(
      geneIds = rownames(fit), log2FoldChange = fit$coefficients[, 1], stat = fit$t[, 1],
      lfcSE = fit$stdev.unscaled[, 1] * sqrt(fit$s2.post), pvalue = fit$p.value[, 1],
      padj = p.adjust(fit$p.value[, 1], "BH")
    ),
    F = list(
      geneIds = rownames(fit), stat = f,
      pvalue = pf(f, df, fit$df.residual + fit$df.prior, lower.tail = FALSE)
    )
  )
})
