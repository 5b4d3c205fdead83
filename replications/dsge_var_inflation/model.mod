// model.yaml for Dynare: `dynare model` solves it at the priors' means. A test keeps the two the same.
// The paper's equations 12-37, in log deviations. y is non-oil output, q GDP, m real balances, mu
// money growth and o oil revenue. OURS marks what the paper does not give.
var c r pi w l m rk k i y a mc t q g o mu v
    government_consumption gdp inflation money oil_revenue;

varexo productivity oil monetary
       spending  // OURS: the paper's tax and spending shocks enter as one
       u;        // OURS: a cost-push shock, without which five observables have four shocks

parameters beta sigma_c phi sigma_m eta nu theta lambda_pi lambda_y tau rho_mu rho_o rho_a rho_v
           delta s_o s_c s_i s_g rho_t cost_push differenced
           mean_government_consumption mean_gdp mean_inflation mean_money mean_oil_revenue;

// The paper's, as far as its digits decode.
beta = 0.96;
sigma_c = 1.571;
phi = 2.17;
sigma_m = 2.39;
eta = 0.42;
nu = 0.74;
theta = 0.5;
lambda_pi = -2.3;
lambda_y = -1.5;

// OURS, from here on.
tau = 0.5;
rho_mu = 0.5;
rho_o = 0.5;
rho_a = 0.5;
rho_v = 0.5;
delta = 0.025;
s_o = 0.2;
s_c = 0.55;
s_i = 0.3;
s_g = 0.15;
rho_t = 0.9;
mean_government_consumption = 0;
mean_gdp = 0;
mean_inflation = 0;
mean_money = 0;
mean_oil_revenue = 0;

// Switches for the variants. At 0, u is an error in measured GDP; and real series are cycles.
cost_push = 1;
differenced = 1;  // `growth` in model.yaml, which is a reserved word here

model(linear);
  // Households
  c = c(+1) - (r - pi(+1))/sigma_c;
  w = sigma_c*c + phi*l;
  sigma_m*m = sigma_c*c - beta/(1 - beta)*r;
  r - pi(+1) = (1 - beta*(1 - delta))*rk(+1);
  k = (1 - delta)*k(-1) + delta*i;

  // Firms
  y = a + (1 - eta)*l + eta*k(-1);
  w + l = rk + k(-1);
  mc = (1 - eta)*w + eta*rk - a;
  pi = (beta*pi(+1) + tau*pi(-1) + (1 - theta*beta)*(1 - theta)/theta*mc)/(1 + beta*tau) + cost_push*u;

  // Government and central bank; bonds absorb the budget (equation 34)
  t = rho_t*q;
  g = nu*o + (1 - nu)*t + spending;
  mu = rho_mu*mu(-1) + lambda_pi*pi + lambda_y*q + v;
  mu = m - m(-1) + pi;

  // Exogenous processes
  o = rho_o*o(-1) + oil;
  a = rho_a*a(-1) + productivity;
  v = rho_v*v(-1) + monetary;

  // OURS: the closure
  q = (1 - s_o)*y + s_o*o;
  q = s_c*c + s_i*i + s_g*g;

  // OURS: the observables, for which the paper gives no transformation
  government_consumption = mean_government_consumption + g - differenced*g(-1);
  gdp = mean_gdp + q - differenced*q(-1) + (1 - cost_push)*u;
  inflation = mean_inflation + pi;
  money = mean_money + mu;
  oil_revenue = mean_oil_revenue + o - differenced*o(-1);
end;

shocks;
  var productivity; stderr 1;
  var oil; stderr 1;
  var monetary; stderr 1;
  var spending; stderr 1;
  var u; stderr 1;
end;

varobs government_consumption gdp inflation money oil_revenue;

// The spreads are OURS.
estimated_params;
  beta, beta_pdf, 0.96, 0.02;
  sigma_c, gamma_pdf, 1.571, 0.3142;
  phi, gamma_pdf, 2.17, 0.434;
  sigma_m, gamma_pdf, 2.39, 0.478;
  eta, beta_pdf, 0.42, 0.1;
  nu, beta_pdf, 0.74, 0.1;
  theta, beta_pdf, 0.5, 0.1;
  lambda_pi, normal_pdf, -2.3, 0.46;
  lambda_y, normal_pdf, -1.5, 0.3;
  tau, beta_pdf, 0.5, 0.2;
  rho_mu, beta_pdf, 0.5, 0.2;
  rho_o, beta_pdf, 0.5, 0.2;
  rho_a, beta_pdf, 0.5, 0.2;
  rho_v, beta_pdf, 0.5, 0.2;

  // These ten are in standard units. The replication scales them to the data at hand: a shock's
  // mean and sd by the standard deviation of the series named beside it; a mean's prior is centred
  // on its series' mean, with that series' standard deviation.
  stderr productivity, inv_gamma2_pdf, 1, 2;  // gdp
  stderr oil, inv_gamma2_pdf, 1, 2;           // oil_revenue
  stderr monetary, inv_gamma2_pdf, 1, 2;      // money
  stderr spending, inv_gamma2_pdf, 1, 2;      // government_consumption
  stderr u, inv_gamma2_pdf, 1, 2;             // inflation
  mean_government_consumption, normal_pdf, 0, 1;
  mean_gdp, normal_pdf, 0, 1;
  mean_inflation, normal_pdf, 0, 1;
  mean_money, normal_pdf, 0, 1;
  mean_oil_revenue, normal_pdf, 0, 1;
end;

stoch_simul(order=1, irf=21, nograph);

// With the five series in observed.csv, this would be the DSGE-VAR at lambda 0.75 with three lags.
// Dynare 5 counts the presample in T, as the replication's `count_presample` does.
// estimation(datafile='observed.csv', first_obs=4, dsge_var=0.75, dsge_varlag=3);
