// An invented model of US data, with every kind of prior and starting value that is read.
// `noise` adds measurement errors and correlations, which Dynare's DSGE-VAR does not take.
@#ifndef noise
  @#define noise = false
@#endif
var y pie r g ygr infl rate;
varexo e_r e_g e_u;
parameters tau kappa psi rho_r rho_g lean drift pi_bar r_bar;
tau = 2; kappa = 0.3; psi = 1.7; rho_r = 0.6; rho_g = 0.8; lean = 0.2; drift = 0.7; r_bar = 0.4;

model(linear);
  y = y(+1) - (r - pie(+1) - r_bar)/tau + g;
  pie - pi_bar = 0.99*(pie(+1) - pi_bar) + kappa*y + e_u + 0.3*e_u(-1);
  r = rho_r*r(-1) + (1 - rho_r)*(r_bar + pi_bar + psi*(pie - pi_bar) + lean*(y - y(-2))) + e_r;
  g = rho_g*g(-1) + e_g;
  ygr = drift + y - y(-1);
  infl = 4*pie;
  rate = 4*r;
end;

shocks;
  var e_r; stderr 0.3;
  var e_u; stderr 0.5;
@#if noise
  var e_r, e_u = 0.03;
  var infl; stderr 0.5;
@#endif
end;

varobs ygr infl rate;

estimated_params;
  stderr e_r, inv_gamma_pdf, 0.25, inf;
  stderr e_g, 0.4, 0.01, 3, INV_GAMMA_PDF, 0.1, 2;
  stderr e_u, inv_gamma2_pdf, 0.6, 0.3;
@#if noise
  stderr ygr, 0.3, inv_gamma1_pdf, 0.5, 0.1;
  corr e_g, e_r, 0.2, beta_pdf, 0, 0.3, -1, 1;
@#endif
  tau, 2.5, 0.5, 6, normal_pdf, 2, 0.75;
  kappa, , 0.05, , gamma_pdf, 0.25, 0.1;
  psi, gamma_pdf, 1.6, 0.2, 1;
  rho_r, 0.7, 0.3, 0.95, beta_pdf, 0.6, 0.15, , , 0.2;
  rho_g, 0.85, 0.2, 0.99, uniform_pdf, , , 0, 1;
  lean, uniform_pdf, 0.25, 0.1;
  drift, 0.8, -inf, 2, normal_pdf, 0.5, 0.25;
  pi_bar, 1.1, gamma_pdf, 1, 0.3;
end;

estimated_params_bounds;
  pi_bar, 0.2, 3;
end;

@#if noise
estimated_params_init(use_calibration);
  psi, 1.9;
end;
estimation(datafile=observed, first_obs=5, mode_compute=0, mh_replic=0, plot_priors=0, nograph);
@#else
estimation(datafile=observed, first_obs=5, mode_compute=0, mh_replic=0, plot_priors=0, nograph,
           dsge_var=1, dsge_varlag=4);
@#endif
