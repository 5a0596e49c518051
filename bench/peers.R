# Standoff beside two R packages, on Gaussian samples at R = 0. Usage: Rscript peers.R STANDOFF

standoff <- commandArgs(trailingOnly = TRUE)[1]
file <- tempfile(fileext = ".csv")

# Loading a package must not count as its time.
for (package in c("aplpack", "ddalpha")) suppressWarnings(loadNamespace(package))

seconds <- function(job) system.time(job)[["elapsed"]]

# The first number under `key` in the command's JSON, after `section`.
number <- function(json, section, key) {
  rest <- sub(paste0(".*?\"", section, "\""), "", json, perl = TRUE)
  as.numeric(sub(paste0(".*?\"", key, "\": *([^,} ]+).*"), "\\1", rest, perl = TRUE))
}

run <- function(command, ...) {
  arguments <- c(command, file, "--planar --json --stats --quiet --threads 1", ...)
  paste(system2(standoff, arguments, stdout = TRUE), collapse = " ")
}

sample_of <- function(size) {
  set.seed(1)
  points <- matrix(rnorm(2 * size), ncol = 2)
  writeLines(c("x,y", sprintf("%.17g,%.17g", points[, 1], points[, 2])), file)
  points
}

cat("| Points | Bagplot centre (s) | Its depth | `solve` (s) | Its depth |\n|--:|--:|--:|--:|--:|\n")
for (size in c(300, 1000, 3000)) {
  points <- sample_of(size)
  time <- seconds(bag <- aplpack::compute.bagplot(points, approx.limit = size + 1))
  theirs <- run("respond", sprintf("--leader=%.17g,%.17g", bag$center[1], bag$center[2]))
  ours <- run("solve")
  cat(sprintf(
    "| %d | %.2f | %d | %.4f | %d |\n", size, time, number(theirs, "leader", "weight"),
    number(ours, "stats", "solve_seconds"), number(ours, "leader", "weight")
  ))
}

cat("\n| Points | One depth (s) | It is | `solve` (s) | Its depth | Ratio |\n|--:|--:|--:|--:|--:|--:|\n")
for (size in c(1e5, 1e6)) {
  points <- sample_of(size)
  ours <- run("solve")
  site <- c(number(ours, "leader", "x"), number(ours, "leader", "y"))
  time <- seconds(depth <- ddalpha::depth.halfspace(site, points, exact = TRUE))
  solving <- number(ours, "stats", "solve_seconds")
  cat(sprintf(
    "| %d | %.3f | %d | %.4f | %d | %.2f |\n", size, time, round(depth * size), solving,
    number(ours, "leader", "weight"), solving / time
  ))
}
