# Fits a lasso with glmnet whenever a line asks for it. WarmSolver describes the lines.
# Takes the folder of the rows, lambda and the width.

suppressMessages(library(glmnet))
arguments <- commandArgs(TRUE)
place <- function(name) file.path(arguments[1], name)
numbers <- function(name, type) readBin(place(name), type, file.size(place(name)))
lambda <- as.numeric(arguments[2])
labels <- numbers("labels", "double")
rows <- sparseMatrix(
  j = numbers("columns", "integer") + 1, p = numbers("starts", "integer"),
  x = numbers("values", "double"), dims = c(length(labels), as.integer(arguments[3]))
)

input <- file("stdin", "r")
while (length(words <- unlist(strsplit(readLines(input, 1), " ")))) {
  # glmnet's manual advises a path down to the wanted lambda, so the first word is its length.
  path <- lambda * 2^rev(seq_len(as.integer(words[1])) - 1)
  fit <- suppressWarnings(glmnet(
    rows, labels, lambda = path, intercept = FALSE, standardize = FALSE, thresh = as.numeric(words[2])
  ))
  writeBin(fit$beta[, ncol(fit$beta)], place("weights"))
  cat("\n")
  flush(stdout())
}
