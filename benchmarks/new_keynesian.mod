// examples/new_keynesian.yaml for Dynare, and a timed loop over its DSGE-VAR likelihood.
var y pie r g z ygr infl rate;
varexo e_r e_g e_z;
parameters tau kappa psi1 psi2 rho_r rho_g rho_z beta gam piA rA;
tau = 3; kappa = 0.5; psi1 = 1.5; psi2 = 0.25; rho_r = 0.75; rho_g = 0.97; rho_z = 0.92;
beta = 0.995; gam = 0.8; piA = 4; rA = 1.5;

model(linear);
y = y(+1) + g - g(+1) - (r - pie(+1) - z(+1))/tau;
pie = beta*pie(+1) + kappa*(y - g);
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

// A uniform prior of width 1 adds nothing to the log likelihood.
estimated_params;
kappa, 0.5, , , uniform_pdf, , , 0, 1;
end;

varobs ygr infl rate;
estimation(datafile=observed, first_obs=5, dsge_var=1, dsge_varlag=4, mode_compute=0,
           mh_replic=0, plot_priors=0, nograph, nodiagnostic);

verbatim;
bounds = prior_bounds(bayestopt_, options_.prior_trunc);
options_.qz_criterium = 1 - 1e-6;
best = Inf;
for pass = 1:3
    tic;
    for i = 1:200
        value = dsge_var_likelihood(0.5, dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, bounds, oo_);
    end
    best = min(best, toc / 200);
end
dlmwrite('timed.csv', [best, -value], 'precision', 15);
end;
