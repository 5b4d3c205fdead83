// new_keynesian.yaml as a Dynare file: the three-equation New Keynesian model of Del Negro and
// Schorfheide (2004), for US output growth (percent a quarter), inflation and the bill rate (percent
// a year).
var y pie r g z
    ygr  (long_name='output growth')
    infl (long_name='inflation')
    rate (long_name='bill rate');
varexo e_r e_g e_z;
parameters beta tau kappa psi1 psi2 rho_r rho_g rho_z gam piA rA;

beta = 0.995;
tau = 3;
kappa = 0.5;
psi1 = 1.5;
psi2 = 0.25;
rho_r = 0.75;
rho_g = 0.97;
rho_z = 0.92;
gam = 0.8;
piA = 4;
rA = 1.5;

model(linear);
  [name='Euler equation']
  y = y(+1) + g - g(+1) - (r - pie(+1) - z(+1))/tau;
  [name='Phillips curve']
  pie = beta*pie(+1) + kappa*(y - g);
  [name='Taylor rule']
  r = rho_r*r(-1) + (1 - rho_r)*(psi1*pie + psi2*(y - g)) + e_r;
  g = rho_g*g(-1) + e_g;
  z = rho_z*z(-1) + e_z;

  ygr = gam + y - y(-1) + z;
  infl = piA + 4*pie;
  rate = piA + rA + 4*r;
end;

shocks;
  var e_r; stderr 0.3;
  var e_g; stderr 1;
  var e_z; stderr 0.25;
end;

varobs ygr infl rate;

estimated_params;
  tau, gamma_pdf, 2, 0.5;
  kappa, gamma_pdf, 0.3, 0.15;
  psi1, gamma_pdf, 1.5, 0.25;
  psi2, gamma_pdf, 0.25, 0.1;
  rho_r, beta_pdf, 0.5, 0.2;
  rho_g, beta_pdf, 0.8, 0.1;
  rho_z, beta_pdf, 0.66, 0.15;
  gam, normal_pdf, 0.5, 0.25;
  piA, normal_pdf, 4, 2;
  rA, gamma_pdf, 2, 1;
  stderr e_r, inv_gamma2_pdf, 0.3, 0.3;
  stderr e_g, inv_gamma2_pdf, 0.6, 0.6;
  stderr e_z, inv_gamma2_pdf, 0.5, 0.5;
end;

estimated_params_init(use_calibration);
end;

stoch_simul(order=1, irf=21, nograph);
