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

// Switches for the variants. With cost_push at 0, u is an error in measured GDP. With the
// second switch at 0, the real series are cycles and not growth rates.
cost_push = 1;
differenced = 1;  // `growth` in model.yaml, which is a reserved word here

model(linear);
  // The numbers are those of the paper's equations.
  // Households. The paper prints their problem, and these are its first-order conditions.
  c = c(+1) - (r - pi(+1))/sigma_c;                     // Euler equation, from 12 and 14
  w = sigma_c*c + phi*l;                                // labour supply, from 12 and 14
  sigma_m*m = sigma_c*c - beta/(1 - beta)*r;            // money demand, from 12 and 14
  r - pi(+1) = (1 - beta*(1 - delta))*rk(+1);           // return on capital, from 14 and 15
  k = (1 - delta)*k(-1) + delta*i;                      // 15

  // Firms
  y = a + (1 - eta)*l + eta*k(-1);                      // 21
  w + l = rk + k(-1);                                   // 23
  mc = (1 - eta)*w + eta*rk - a;                        // 24
  // 28, the Phillips curve, with our cost-push shock
  pi = (beta*pi(+1) + tau*pi(-1) + (1 - theta*beta)*(1 - theta)/theta*mc)/(1 + beta*tau) + cost_push*u;

  // Government and central bank. Bonds absorb the budget (29 and 32-34), so it is left out.
  t = rho_t*q;                                          // 30, without its shock
  g = nu*o + (1 - nu)*t + spending;                     // 31
  mu = rho_mu*mu(-1) + lambda_pi*pi + lambda_y*q + v;   // 36
  mu = m - m(-1) + pi;                                  // 37

  // Exogenous processes
  o = rho_o*o(-1) + oil;                                // 35
  a = rho_a*a(-1) + productivity;                       // the text after 21
  v = rho_v*v(-1) + monetary;                           // the text after 36

  // OURS: the closure
  q = (1 - s_o)*y + s_o*o;                              // GDP is non-oil output and oil
  q = s_c*c + s_i*i + s_g*g;                            // the resource constraint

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
