# Cross-validates a lasso of 50 points in five folds with glmnet, and fits all rows.
# Takes a LIBSVM file and the threshold. With a third argument, it fails unless each objective on
# the path is within 1e-6 of that at a far tighter threshold, as a share of the first.

suppressMessages(library(glmnet))
arguments <- commandArgs(TRUE)
text <- readChar(arguments[1], file.size(arguments[1]), useBytes = TRUE)

# This was the fastest reader tried in base R. Each line gets a mark, so that all are pairs.
marked <- chartr(":", " ", gsub("\n", " -1 ", paste("-1", text), fixed = TRUE))
pairs <- matrix(head(scan(text = marked, quiet = TRUE), -1), 2)
starts <- pairs[1, ] == -1
labels <- pairs[2, starts]
rows <- sparseMatrix(cumsum(starts)[!starts], pairs[1, !starts], x = pairs[2, !starts])

threshold <- as.numeric(arguments[2])
found <- suppressWarnings(cv.glmnet(
  rows, labels, nlambda = 50, foldid = rep_len(1:5, length(labels)), standardize = FALSE, thresh = threshold
))
print(found$lambda.min)
if (length(arguments) > 2) {
  objectives <- function(fit) {
    colMeans((predict(fit, rows) - labels)^2) / 2 + fit$lambda * colSums(abs(fit$beta))
  }
  best <- objectives(suppressWarnings(glmnet(rows, labels, lambda = found$lambda, standardize = FALSE, thresh = 1e-14)))
  stopifnot(objectives(found$glmnet.fit) - best < 1e-6 * best[1])
}
