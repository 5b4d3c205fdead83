/* An invented open economy with one of everything that the reader follows.
   This file is in Latin-1 on purpose: café, naïve. A ; or a % here means nothing. */
@#ifndef smoothing
  @#define smoothing = 1
@#endif
@#define sectors = ["home", "away"]
@#define weights = [0.7, 0.3]

title = 'A 100% invented model; /* not a comment';
close all

var gap ${\tilde y}$ (long_name='output gap; in %', units='percent'), pi $\pi$ i
    p     // the price level, which has a unit root
    wedge % it has a double one
    stock news average
@#for sector in sectors
    a_@{sector}
@#endfor
;
varexo e_i e_news e_idle
@#for sector in sectors
    e_@{sector}
@#endfor
;
predetermined_variables stock;
parameters beta theta phi rho target kappa slope spare;

beta = .99; theta = 3/4;
phi = max(1.5, -2^2) + abs(-1e-1);
rho = sqrt(theta)*exp(-ln(2))*log10(100)^-1*2;
theta = 0.7; // rho keeps the value that it was given above
target = min(0.5, 1);

model(linear);
  # demand = 0
@#for k in 1:length(sectors)
    + @{weights[k]}*a_@{sectors[k]}
@#endfor
  ;
  #real_rate = i - pi(+1);
  [name='Euler equation; forward', source='invented']
  gap = 0.6*gap(1) + 0.1*gap(+3) + 0.2*gap(-1) - slope*(real_rate - steady_state(i - pi)) + demand;
  pi - target = beta*(pi(+1) - target) + kappa*gap + 0.1*news;
@#if smoothing == 1 && !("other" in sectors)
  i = 0.5*i(-1) + 0.5*(1 + target + phi*(average - target)) + e_i;
@#elseif smoothing > 1
  i = 0.3*i(-1) + 0.2*i(-2) + 0.5*(1 + target + phi*(pi - target)) + e_i;
@#else
  @#error "smoothing must be 1 or more"
@#endif
  average = (pi + pi(-1) + pi(-2) + pi(-3))/4;
  p - p(-1) - pi + target;
  wedge = 2*wedge(-1) - wedge(-2) + 0.01*e_home;
  stock(+1) = 0.9*stock + gap + 0.2;
  news = 0.5*news(-1) + e_news(-2) - 0.4*e_news + e_news(+1) + e_idle;
@#for sector in sectors when sector != "other"
  a_@{sector} = rho*a_@{sector}(-1) + e_@{sector};
@#endfor
end;

steady_state_model;
  share = (1 - theta)/theta;
  kappa = share*(1 - beta*theta);
  pi = target;
  slope = 1/(1 + pi);
  average = target;
  i = 1 + target;
  stock = 2;
end;

shocks;
  var e_idle = 4;
end;
steady;

shocks(overwrite);
  corr e_away, e_i = -0.3;
  var e_i = 0.25^2;
  var e_home; stderr 2*theta;
  var e_away; stderr 0.5;
  var e_home, e_away = 0.2;
end;

shocks;
  var e_news = 1;
  var e_i; stderr 0.4; // its covariance with e_away stays as it was
end;

for k = 1:2, disp([title, ' ', num2str(k')]); end
options_.noprint = 1;
stoch_simul(order=1, irf=12, nograph) gap pi;

phi = 3;
shocks; var e_idle = 1; end;
set_param_value('rho', 0.1)
stoch_simul(order=1, irf=12, nograph);
verbatim;
  paths = [oo_.irfs.gap_e_i', oo_.irfs.pi_e_i'];
end;
