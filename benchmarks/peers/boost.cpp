// Boost.odeint on the workloads. It answers the requests of external.py, and takes the contacts' file.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <fstream>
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

constexpr int AGES = 16;
using AgesState = std::array<double, 4 * AGES>;

// By column, so that the matrix product is vectorised.
double contacts[AGES][AGES];

struct AgesRates {
  double alpha;

  void operator()(const AgesState &x, AgesState &change, double) const {
    const double *s = &x[0], *l = &x[AGES], *i = &x[2 * AGES], *r = &x[3 * AGES];
    double ill[AGES], force[AGES] = {};
    for (int a = 0; a < AGES; a++) ill[a] = i[a] / (s[a] + l[a] + i[a] + r[a]);
    for (int b = 0; b < AGES; b++)
#pragma omp simd
      for (int a = 0; a < AGES; a++) force[a] += contacts[b][a] * ill[b];
#pragma omp simd
    for (int a = 0; a < AGES; a++) {
      const double infections = alpha * s[a] * force[a];
      change[a] = 0.1 * r[a] - infections - 0.22 * s[a];
      change[AGES + a] = infections - 0.32 * l[a];
      change[2 * AGES + a] = 0.1 * l[a] - 1.22 * i[a];
      change[3 * AGES + a] = i[a] - 0.32 * r[a];
    }
    for (int first = 0; first < 4 * AGES; first += AGES) {
#pragma omp simd
      for (int a = first + 1; a < first + AGES; a++) change[a] += 0.2 * x[a - 1];
      change[first + AGES - 1] += 0.2 * x[first + AGES - 1];
    }
    change[0] += 4e6;
  }
};

struct Request {
  std::string method;
  double relative, absolute, sigma, gamma2;
  int members, rows, ages, wanted;
};

template <class V, class Stepper, class System>
void run(V x, Stepper stepper, System system, const std::vector<double> &times, double *out) {
  ode::integrate_times(stepper, system, x, times.begin(), times.end(), 0.1,
                       [&](const V &at, double) { out = std::copy(at.begin(), at.end(), out); });
}

template <class V, class System>
void solve(const Request &r, const V &start, System system, const std::vector<double> &times,
           double *out) {
  const double a = r.absolute, e = r.relative;
  if (r.method == "dopri5") {
    run(start, ode::make_controlled<ode::runge_kutta_dopri5<V>>(a, e), system, times, out);
  } else if (r.method == "dopri5-dense") {
    run(start, ode::make_dense_output<ode::runge_kutta_dopri5<V>>(a, e), system, times, out);
  } else if (r.method == "cash_karp54") {
    run(start, ode::make_controlled<ode::runge_kutta_cash_karp54<V>>(a, e), system, times, out);
  } else {
    run(start, ode::make_controlled<ode::runge_kutta_fehlberg78<V>>(a, e), system, times, out);
  }
}

void read_contacts(const char *path) {
  std::ifstream file(path);
  std::string cell;
  std::getline(file, cell);
  for (int a = 0; a < AGES; a++) {
    std::getline(file, cell, ',');
    for (int b = 0; b < AGES; b++) (file >> contacts[b][a]).ignore();
  }
}

int main(int, char **arguments) {
  read_contacts(arguments[1]);
  AgesState ages_start;
  for (int c = 0; c < 4 * AGES; c++) ages_start[c] = std::array{1e7, 2e6, 1e5, 1e6}[c / AGES];
  Vector stiff_start(START.size());
  std::copy(START.begin(), START.end(), stiff_start.begin());
  Request r;
  while (std::cin >> r.method >> r.relative >> r.absolute >> r.members >> r.rows >> r.sigma >>
         r.gamma2 >> r.ages >> r.wanted) {
    const size_t each = (r.ages ? ages_start.size() : START.size()) * r.rows;
    std::vector<double> times(r.rows), result(each * r.members);
    for (int k = 0; k < r.rows; k++) times[k] = 50.0 * k / (r.rows - 1);
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < r.members; i++) {
      const double alpha = 0.05 + 0.95 * i / (r.members - 1);
      const Rates rates{alpha, r.sigma, r.gamma2};
      double *out = &result[each * i];
      if (r.ages) {
        solve(r, ages_start, AgesRates{alpha}, times, out);
      } else if (r.method == "rosenbrock4") {
        run(stiff_start, ode::make_controlled<ode::rosenbrock4<double>>(r.absolute, r.relative),
            std::pair{rates, rates}, times, out);
      } else {
        solve(r, START, rates, times, out);
      }
    }
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    std::fwrite(&seconds, sizeof(double), 1, stdout);
    std::fwrite(result.data(), sizeof(double), r.wanted, stdout);
    std::fflush(stdout);
  }
}
