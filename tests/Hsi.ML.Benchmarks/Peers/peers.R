# The R peers. Each task reads the rows in the working folder and prints its seconds and its quality.
read_values <- function(path) readBin(path, "numeric", n = file.size(path) / 4, size = 4)
read_rows <- function(name) {
  labels <- read_values(paste0(name, "-labels.f32"))
  list(x = matrix(read_values(paste0(name, ".f32")), nrow = length(labels), byrow = TRUE), labels = labels)
}
train <- read_rows("train")
test <- read_rows("test")
set.seed(0)

if (commandArgs(trailingOnly = TRUE) == "mixture") {
  suppressMessages(library(mclust))
  structures <- c("VVV", "EII", "VII", "EEI", "VVI", "EEE")
  seconds <- system.time(model <- MclustDA(train$x, train$labels, G = 1:5, modelNames = structures, verbose = FALSE))
  quality <- mean(as.character(predict(model, test$x)$classification) == as.character(test$labels))
} else {
  library(kohonen)
  seconds <- system.time(model <- som(train$x, somgrid(40, 40), rlen = 10, mode = "online", keep.data = FALSE))
  units <- model$codes[[1]]
  squared <- outer(rowSums(test$x^2), rowSums(units^2), "+") - 2 * test$x %*% t(units)
  quality <- mean(sqrt(pmax(0, apply(squared, 1, min))))
}
cat(seconds[["elapsed"]], quality, "\n")
