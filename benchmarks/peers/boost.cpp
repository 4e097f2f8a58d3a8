// Boost.odeint on Eguda's model. It answers the requests of external.py.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

namespace ode = boost::numeric::odeint;
using State = std::array<double, 8>;
using Vector = boost::numeric::ublas::vector<double>;
using Matrix = boost::numeric::ublas::matrix<double>;

constexpr State START{1.2e8, 1.5e7, 3e7, 4e6, 1e6, 2e5, 5e4, 6.9e6};
constexpr State INFECTIVITY{0, 0, 0, 1, 0.826, 0.296, 0.05, 0};
constexpr double MU = 0.0189;

struct Rates {
  double alpha, sigma, gamma2;

  template <class V> static double total(const V &x) {
    return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
  }

  template <class V> double force(const V &x) const {
    return alpha * (x[3] + 0.826 * x[4] + 0.296 * x[5] + 0.05 * x[6]) / total(x);
  }

  template <class V> void operator()(const V &x, V &change, double) const {
    const double infections = force(x) * x[0];
    change[0] = 0.9 * 3348245 + 0.067 * x[1] + 0.4 * x[7] - MU * x[0] - infections;
    change[1] = 0.1 * 3348245 - (0.067 + MU) * x[1];
    change[2] = infections - (sigma + MU) * x[2];
    change[3] = sigma * x[2] - (0.1 + MU + 0.00292) * x[3];
    change[4] = 0.1 * x[3] - (2 + 0.226 + MU + 0.00032) * x[4];
    change[5] = 0.226 * x[4] + 0.06 * x[6] - (0.1 + MU + 0.00144) * x[5];
    change[6] = 0.1 * x[5] - (gamma2 + (0.06 + MU + 0.0005)) * x[6];
    change[7] = 2 * x[4] + gamma2 * x[6] - (0.4 + MU) * x[7];
  }

  void operator()(const Vector &x, Matrix &j, double, Vector &by_time) const {
    j.clear();
    by_time.clear();
    const double f = force(x), share = x[0] / total(x);
    for (int i = 0; i < 8; i++) {
      j(2, i) = share * (alpha * INFECTIVITY[i] - f) + (i == 0 ? f : 0);
      j(0, i) = -j(2, i);
    }
    j(0, 0) -= MU, j(0, 1) += 0.067, j(0, 7) += 0.4;
    j(1, 1) = -(0.067 + MU);
    j(2, 2) -= sigma + MU;
    j(3, 2) = sigma, j(3, 3) = -(0.1 + MU + 0.00292);
    j(4, 3) = 0.1, j(4, 4) = -(2 + 0.226 + MU + 0.00032);
    j(5, 4) = 0.226, j(5, 6) = 0.06, j(5, 5) = -(0.1 + MU + 0.00144);
    j(6, 5) = 0.1, j(6, 6) = -(gamma2 + (0.06 + MU + 0.0005));
    j(7, 4) = 2, j(7, 6) = gamma2, j(7, 7) = -(0.4 + MU);
  }
};

struct Request {
  std::string method;
  double relative, absolute, sigma, gamma2;
  int members, rows, wanted;
};

template <class V, class Stepper, class System>
void run(V x, Stepper stepper, System system, const std::vector<double> &times, double *out) {
  std::copy(START.begin(), START.end(), x.begin());
  ode::integrate_times(stepper, system, x, times.begin(), times.end(), 0.1,
                       [&](const V &at, double) { out = std::copy(at.begin(), at.end(), out); });
}

void solve(const Request &r, Rates rates, const std::vector<double> &times, double *out) {
  const double a = r.absolute, e = r.relative;
  if (r.method == "dopri5") {
    run(START, ode::make_controlled<ode::runge_kutta_dopri5<State>>(a, e), rates, times, out);
  } else if (r.method == "dopri5-dense") {
    run(START, ode::make_dense_output<ode::runge_kutta_dopri5<State>>(a, e), rates, times, out);
  } else if (r.method == "cash_karp54") {
    run(START, ode::make_controlled<ode::runge_kutta_cash_karp54<State>>(a, e), rates, times, out);
  } else if (r.method == "fehlberg78") {
    run(START, ode::make_controlled<ode::runge_kutta_fehlberg78<State>>(a, e), rates, times, out);
  } else {
    run(Vector(8), ode::make_controlled<ode::rosenbrock4<double>>(a, e),
        std::make_pair(rates, rates), times, out);
  }
}

int main() {
  Request r;
  while (std::cin >> r.method >> r.relative >> r.absolute >> r.members >> r.rows >> r.sigma >>
         r.gamma2 >> r.wanted) {
    std::vector<double> times(r.rows), result(8L * r.members * r.rows);
    for (int k = 0; k < r.rows; k++) times[k] = 50.0 * k / (r.rows - 1);
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < r.members; i++) {
      const double alpha = 0.05 + 0.95 * i / (r.members - 1);
      solve(r, {alpha, r.sigma, r.gamma2}, times, &result[8L * i * r.rows]);
    }
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    std::fwrite(&seconds, sizeof(double), 1, stdout);
    std::fwrite(result.data(), sizeof(double), r.wanted, stdout);
    std::fflush(stdout);
  }
}
