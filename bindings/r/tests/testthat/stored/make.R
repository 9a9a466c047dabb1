# Made 0.2.0.rds, with release 0.2.0 installed. The data are simulated.
library(frailscan)
ring <- function(x, y) cbind(x + c(0, 1, 1, 0, 0), y + c(0, 0, 1, 1, 0)) * 1000
rings <- Map(ring, rep(0:3, 4), rep(0:3, each = 4))
borders <- structure(rings, names = LETTERS[1:16], class = "bnd")
map <- frailscan_map(borders, contiguity = "rook")
design <- frailscan_design(
  map, size = 8, cluster = c("A", "B", "E"), effect = 2, normal_covariates = c(age = 0.3)
)
patients <- simulate(design)
counts <- simulate(frailscan_design(map, "poisson", cluster = c("A", "B", "E"), effect = 1))
counts$cases[16] <- 2
results <- list(
  frailty = frailscan(Surv(time, event) ~ age, patients, map, replicates = 19),
  suppressed = frailscan(
    cases ~ offset(log(population)), counts, map, replicates = 19, suppress = 5
  )
)
study <- power_study(design, "exponential", 3, replicates = 19)
stored <- list(results = results, design = design, patients = patients, study = study)
stored$summary <- summary(study)
stored$documents <- lapply(results, report, format = "json")
saveRDS(stored, "0.2.0.rds", compress = "xz")
