# The frailty scan of simulated patients in North Carolina, where survival is short around Raleigh.

using Frailscan

counties = joinpath(@__DIR__, "..", "..", "..", "examples", "data", "north-carolina.geojson")
patients = simulate(counties; size = 30, cluster = ["Wake", "Durham", "Orange", "Chatham"],
                    effect = 1, normal_covariate = (age = 0.3,), censored_fraction = 0.3)

result = scan(patients, counties; covariates = [:age], replicates = 199, max_clusters = 3)
display(result)
