# The paper's equations 12-37, in log deviations. y is non-oil output, q GDP, m real balances, mu
# money growth and o oil revenue. OURS marks what the paper does not give.
variables: [c, r, pi, w, l, m, rk, k, i, y, a, mc, t, q, g, o, mu, v]

shocks:
  productivity: sd_productivity
  oil: sd_oil
  monetary: sd_monetary
  spending: sd_spending  # OURS: the paper's tax and spending shocks enter as one
  u: sd_u  # OURS: a cost-push shock, without which five observables have four shocks

parameters:
  # The means are the paper's, as far as its digits decode. The spreads are OURS.
  beta: {prior: beta, mean: 0.96, sd: 0.02}
  sigma_c: {prior: gamma, mean: 1.571, sd: 0.3142}
  phi: {prior: gamma, mean: 2.17, sd: 0.434}
  sigma_m: {prior: gamma, mean: 2.39, sd: 0.478}
  eta: {prior: beta, mean: 0.42, sd: 0.1}
  nu: {prior: beta, mean: 0.74, sd: 0.1}
  theta: {prior: beta, mean: 0.5, sd: 0.1}
  lambda_pi: {prior: normal, mean: -2.3, sd: 0.46}
  lambda_y: {prior: normal, mean: -1.5, sd: 0.3}
  # OURS, from here on.
  tau: {prior: beta, mean: 0.5, sd: 0.2}
  rho_mu: {prior: beta, mean: 0.5, sd: 0.2}
  rho_o: {prior: beta, mean: 0.5, sd: 0.2}
  rho_a: {prior: beta, mean: 0.5, sd: 0.2}
  rho_v: {prior: beta, mean: 0.5, sd: 0.2}
  delta: 0.025
  s_o: 0.2
  s_c: 0.55
  s_i: 0.3
  s_g: 0.15
  rho_t: 0.9
  # The next ten priors are in standard units: analysis.py scales them to the data at hand.
  sd_productivity: {prior: inverse_gamma, mean: 1, sd: 2}
  sd_oil: {prior: inverse_gamma, mean: 1, sd: 2}
  sd_monetary: {prior: inverse_gamma, mean: 1, sd: 2}
  sd_spending: {prior: inverse_gamma, mean: 1, sd: 2}
  sd_u: {prior: inverse_gamma, mean: 1, sd: 2}
  mean_government_consumption: {prior: normal, mean: 0, sd: 1}
  mean_gdp: {prior: normal, mean: 0, sd: 1}
  mean_inflation: {prior: normal, mean: 0, sd: 1}
  mean_money: {prior: normal, mean: 0, sd: 1}
  mean_oil_revenue: {prior: normal, mean: 0, sd: 1}
  # Switches for the variants. At 0, u is an error in measured GDP; and real series are cycles.
  cost_push: 1
  growth: 1

equations:
  # Households
  - c = c(+1) - (r - pi(+1))/sigma_c
  - w = sigma_c*c + phi*l
  - sigma_m*m = sigma_c*c - beta/(1 - beta)*r
  - r - pi(+1) = (1 - beta*(1 - delta))*rk(+1)
  - k = (1 - delta)*k(-1) + delta*i
  # Firms
  - y = a + (1 - eta)*l + eta*k(-1)
  - w + l = rk + k(-1)
  - mc = (1 - eta)*w + eta*rk - a
  - pi = (beta*pi(+1) + tau*pi(-1) + (1 - theta*beta)*(1 - theta)/theta*mc)/(1 + beta*tau) + cost_push*u
  # Government and central bank; bonds absorb the budget (equation 34)
  - t = rho_t*q
  - g = nu*o + (1 - nu)*t + spending
  - mu = rho_mu*mu(-1) + lambda_pi*pi + lambda_y*q + v
  - mu = m - m(-1) + pi
  # Exogenous processes
  - o = rho_o*o(-1) + oil
  - a = rho_a*a(-1) + productivity
  - v = rho_v*v(-1) + monetary
  # OURS: the closure
  - q = (1 - s_o)*y + s_o*o
  - q = s_c*c + s_i*i + s_g*g

observables:  # OURS: the paper gives no transformation
  government_consumption: mean_government_consumption + g - growth*g(-1)
  gdp: mean_gdp + q - growth*q(-1) + (1 - cost_push)*u
  inflation: mean_inflation + pi
  money: mean_money + mu
  oil_revenue: mean_oil_revenue + o - growth*o(-1)
