# The three-equation New Keynesian model of Del Negro and Schorfheide (2004), for US output growth
# (percent a quarter), inflation and the bill rate (percent a year).
variables: [y, pie, r, g, z]

shocks:  # each with its standard deviation
  e_r: sd_r
  e_g: sd_g
  e_z: sd_z

parameters:
  beta: 0.995
  tau: {value: 3, prior: gamma, mean: 2, sd: 0.5}
  kappa: {value: 0.5, prior: gamma, mean: 0.3, sd: 0.15}
  psi1: {value: 1.5, prior: gamma, mean: 1.5, sd: 0.25}
  psi2: {value: 0.25, prior: gamma, mean: 0.25, sd: 0.1}
  rho_r: {value: 0.75, prior: beta, mean: 0.5, sd: 0.2}
  rho_g: {value: 0.97, prior: beta, mean: 0.8, sd: 0.1}
  rho_z: {value: 0.92, prior: beta, mean: 0.66, sd: 0.15}
  gam: {value: 0.8, prior: normal, mean: 0.5, sd: 0.25}
  piA: {value: 4.0, prior: normal, mean: 4, sd: 2}
  rA: {value: 1.5, prior: gamma, mean: 2, sd: 1}
  sd_r: {value: 0.3, prior: inverse_gamma, mean: 0.3, sd: 0.3}
  sd_g: {value: 1, prior: inverse_gamma, mean: 0.6, sd: 0.6}
  sd_z: {value: 0.25, prior: inverse_gamma, mean: 0.5, sd: 0.5}

equations:
  - y = y(+1) + g - g(+1) - (r - pie(+1) - z(+1))/tau
  - pie = beta*pie(+1) + kappa*(y - g)
  - r = rho_r*r(-1) + (1 - rho_r)*(psi1*pie + psi2*(y - g)) + e_r
  - g = rho_g*g(-1) + e_g
  - z = rho_z*z(-1) + e_z

observables:  # the data's columns
  ygr: gam + y - y(-1) + z
  infl: piA + 4*pie
  rate: piA + rA + 4*r
