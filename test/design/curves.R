library(splines)
samples <- data.frame(input$samples, stringsAsFactors = TRUE)
lapply(input$formulas, function(formula) {
  x <- suppressWarnings(model.matrix(as.formula(formula), samples))
  x <- x[, colSums(x != 0) > 0]
  list(columns = colnames(x), values = as.vector(x))
})
