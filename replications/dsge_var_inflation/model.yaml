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
  # The next ten priors are in standard units: estimation.py scales them to the data at hand.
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
  # Switches for the variants. With cost_push at 0, u is an error in measured GDP. With the
  # second switch at 0, the real series are cycles and not growth rates.
  cost_push: 1
  growth: 1

equations:
  # The numbers are those of the paper's equations.
  # Households. The paper prints their problem, and these are its first-order conditions.
  - c = c(+1) - (r - pi(+1))/sigma_c                    # Euler equation, from 12 and 14
  - w = sigma_c*c + phi*l                               # labour supply, from 12 and 14
  - sigma_m*m = sigma_c*c - beta/(1 - beta)*r           # money demand, from 12 and 14
  - r - pi(+1) = (1 - beta*(1 - delta))*rk(+1)          # return on capital, from 14 and 15
  - k = (1 - delta)*k(-1) + delta*i                     # 15
  # Firms
  - y = a + (1 - eta)*l + eta*k(-1)                     # 21
  - w + l = rk + k(-1)                                  # 23
  - mc = (1 - eta)*w + eta*rk - a                       # 24
  # 28, the Phillips curve, with our cost-push shock
  - pi = (beta*pi(+1) + tau*pi(-1) + (1 - theta*beta)*(1 - theta)/theta*mc)/(1 + beta*tau) + cost_push*u
  # Government and central bank. Bonds absorb the budget (29 and 32-34), so it is left out.
  - t = rho_t*q                                         # 30, without its shock
  - g = nu*o + (1 - nu)*t + spending                    # 31
  - mu = rho_mu*mu(-1) + lambda_pi*pi + lambda_y*q + v  # 36
  - mu = m - m(-1) + pi                                 # 37
  # Exogenous processes
  - o = rho_o*o(-1) + oil                               # 35
  - a = rho_a*a(-1) + productivity                      # the text after 21
  - v = rho_v*v(-1) + monetary                          # the text after 36
  # OURS: the closure
  - q = (1 - s_o)*y + s_o*o                             # GDP is non-oil output and oil
  - q = s_c*c + s_i*i + s_g*g                           # the resource constraint

observables:  # OURS: the paper gives no transformation
  government_consumption: mean_government_consumption + g - growth*g(-1)
  gdp: mean_gdp + q - growth*q(-1) + (1 - cost_push)*u
  inflation: mean_inflation + pi
  money: mean_money + mu
  oil_revenue: mean_oil_revenue + o - growth*o(-1)
