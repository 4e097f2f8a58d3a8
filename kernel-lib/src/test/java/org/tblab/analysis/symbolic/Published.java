package org.tblab.analysis.symbolic;

import org.tblab.model.Model;

/**
 * Well-known model structures, each as flows and as the equations that papers print, with the
 * standard closed form of its R0, which the next-generation method gives by hand.
 */
public enum Published {
  /** Fast and slow progression, as in Blower and others (1995). */
  FAST_AND_SLOW(
      "S=5000 L=100 T=10 | Pi=100 mu=0.02 beta=0.0004 p=0.05 v=0.004 muT=0.14",
      "-> S : Pi; S => L : (1 - p)*beta*S*T; S => T : p*beta*S*T; L -> T : v*L;"
          + "S -> : mu*S; L -> : mu*L; T -> : (mu + muT)*T",
      "let lambda = beta*T; S' = Pi - lambda*S - mu*S; L' = (1 - p)*lambda*S - (v + mu)*L;"
          + "T' = v*L + p*lambda*S - (mu + muT)*T",
      "beta*Pi/mu*(p + (1 - p)*v/(v + mu))/(mu + muT)"),

  /** Relapse, as in Tudor (1990), with births that balance deaths. */
  RELAPSE(
      "S=990 I=10 R=0 | beta=0.9 mu=0.02 gamma=0.5 r=0.01 d=0.1",
      "let N = S + I + R; -> S : mu*N; S => I : beta*S*I/N; I -> R : gamma*I; R -> I : r*R;"
          + "S -> : mu*S; I -> : (mu + d)*I; R -> : mu*R",
      "let N = S + I + R; dS/dt = mu*N - beta*S*I/N - mu*S;"
          + "dI/dt = beta*S*I/N - (gamma + mu + d)*I + r*R; dR/dt = gamma*I - (mu + r)*R",
      "beta*(mu + r)/((gamma + mu + d)*(mu + r) - gamma*r)"),

  /** Staged progression, as in Hyman, Li and Stanley (1999). */
  STAGED(
      "S=1000 I1=5 I2=0 I3=0 | Lambda=20 mu=0.02 b1=2 b2=0.05 b3=0.4 g1=6 g2=0.12 g3=0.5",
      "let N = S + I1 + I2 + I3; -> S : Lambda; S => I1 : S*(b1*I1 + b2*I2 + b3*I3)/N;"
          + "I1 -> I2 : g1*I1; I2 -> I3 : g2*I2; I3 -> : (g3 + mu)*I3;"
          + "S -> : mu*S; I1 -> : mu*I1; I2 -> : mu*I2",
      "let N = S + I1 + I2 + I3; S' = Lambda - b1*S*I1/N - b2*S*I2/N - b3*S*I3/N - mu*S;"
          + "I1' = (b1*I1 + b2*I2 + b3*I3)*S/N - (g1 + mu)*I1; I2' = g1*I1 - g2*I2 - mu*I2;"
          + "I3' = g2*I2 - (g3 + mu)*I3",
      "b1/(g1 + mu) + b2*g1/((g1 + mu)*(g2 + mu)) + b3*g1*g2/((g1 + mu)*(g2 + mu)*(g3 + mu))"),

  /** Two strains with acquired resistance, as in Castillo-Chavez and Feng (1997). */
  TWO_STRAINS(
      "S=1000 L1=10 I1=5 L2=1 I2=1 | Lambda=15 mu=0.015 b1=13 b2=1.1 k1=0.005 k2=0.005 r=1 q=0.1"
          + " d1=0.1 d2=0.2",
      "let N = S + L1 + I1 + L2 + I2; -> S : Lambda; S => L1 : b1*S*I1/N; S => L2 : b2*S*I2/N;"
          + "L1 -> I1 : k1*L1; L2 -> I2 : k2*L2; I1 -> L2 : q*r*I1; I1 -> S : (1 - q)*r*I1;"
          + "S -> : mu*S; L1 -> : mu*L1; L2 -> : mu*L2; I1 -> : (mu + d1)*I1; I2 -> : (mu + d2)*I2",
      "let N = S + L1 + I1 + L2 + I2; S' = Lambda - b1*S*I1/N - b2*S*I2/N - mu*S + (1 - q)*r*I1;"
          + "L1' = b1*S*I1/N - (mu + k1)*L1; I1' = k1*L1 - (mu + d1)*I1 - r*I1;"
          + "L2' = q*r*I1 - (mu + k2)*L2 + b2*S*I2/N; I2' = k2*L2 - (mu + d2)*I2",
      "max(b1*k1/((mu + k1)*(mu + d1 + r)), b2*k2/((mu + k2)*(mu + d2)))"),

  /** Host and vector, as in van den Driessche and Watmough (2002). */
  HOST_AND_VECTOR(
      "S=990 I=10 M=5000 V=50 | A=20 B=500 b=0.02 c=0.1 gamma=0.14 bs=0.0001 bm=0.0002",
      "-> S : A; S => I : bs*S*V; I -> S : gamma*I; S -> : b*S; I -> : b*I;"
          + "-> M : B; M => V : bm*M*I; M -> : c*M; V -> : c*V",
      "I' = bs*S*V - (b + gamma)*I; V' = bm*M*I - c*V; S' = A - b*S + gamma*I - bs*S*V;"
          + "M' = B - c*M - bm*M*I",
      "sqrt(bs*bm*(A/b)*(B/c)/(c*(b + gamma)))"),

  /** Two groups in a closed population, as in Lajmanovich and Yorke (1976). */
  TWO_GROUPS(
      "S1=190 I1=10 S2=800 I2=0 | b11=0.01 b12=0.0001 b21=0.0002 b22=0.001 g1=1 g2=1.2",
      "S1 => I1 : (b11*I1 + b12*I2)*S1; S2 => I2 : (b21*I1 + b22*I2)*S2;"
          + "I1 -> S1 : g1*I1; I2 -> S2 : g2*I2",
      "S1' = -b11*S1*I1 - b12*S1*I2 + g1*I1; I1' = S1*(b11*I1 + b12*I2) - g1*I1;"
          + "S2' = -(b21*I1 + b22*I2)*S2 + g2*I2; I2' = (b21*I1 + b22*I2)*S2 - g2*I2",
      "(b11*(S1 + I1)/g1 + b22*(S2 + I2)/g2 + sqrt((b11*(S1 + I1)/g1 - b22*(S2 + I2)/g2)^2"
          + " + 4*b12*b21*(S1 + I1)*(S2 + I2)/(g1*g2)))/2"),

  /** Spread through water as well as by contact, as in Tien and Earn (2010). */
  WATERBORNE(
      "S=0.99 I=0.01 W=0 R=0 | mu=0.001 bI=0.25 bW=0.4 gamma=0.25 alpha=0.3 xi=0.1",
      "-> S : mu; S => I : bW*W*S + bI*S*I; I -> R : gamma*I; -> W : alpha*I; W -> : xi*W;"
          + "S -> : mu*S; I -> : mu*I; R -> : mu*R",
      "S' = mu - bW*W*S - bI*S*I - mu*S; I' = bW*W*S + bI*S*I - gamma*I - mu*I;"
          + "W' = alpha*I - xi*W; R' = gamma*I - mu*R",
      "(bI + bW*alpha/xi)/(gamma + mu)"),

  /** A leaky vaccine that wanes, as in Kribs-Zaleta and Velasco-Hernández (2000). */
  LEAKY_VACCINE(
      "S=900 V=90 I=10 | beta=2 mu=0.02 c=0.5 phi=0.1 theta=0.05 sigma=0.2",
      "let N = S + V + I; -> S : mu*N; S => I : beta*S*I/N; V => I : sigma*beta*V*I/N;"
          + "S -> V : phi*S; V -> S : theta*V; I -> S : c*I; S -> : mu*S; V -> : mu*V; I -> : mu*I",
      "let N = S + V + I; S' = mu*N - beta*S*I/N - (mu + phi)*S + c*I + theta*V;"
          + "V' = phi*S - sigma*beta*V*I/N - (mu + theta)*V;"
          + "I' = beta*(S + sigma*V)*I/N - (mu + c)*I",
      "beta/(mu + c)*(mu + theta + sigma*phi)/(mu + theta + phi)"),

  /** Saturating incidence, as in Capasso and Serio (1978), with a latent stage and waning. */
  SATURATING(
      "S=90 E=5 I=5 R=0 | A=2 mu=0.02 k=0.02 a=0.5 sigma=0.3 gamma=0.2 omega=0.05",
      "-> S : A; S => E : k*I*S/(1 + a*I); E -> I : sigma*E; I -> R : gamma*I; R -> S : omega*R;"
          + "S -> : mu*S; E -> : mu*E; I -> : mu*I; R -> : mu*R",
      "S' = A - mu*S - k*I*S/(1 + a*I) + omega*R; E' = k*S*I/(a*I + 1) - (mu + sigma)*E;"
          + "I' = sigma*E - (mu + gamma)*I; R' = gamma*I - (mu + omega)*R",
      "k*A*sigma/(mu*(mu + sigma)*(mu + gamma))");

  private final String declarations;
  private final String flows;
  private final String equations;
  final String r0;

  Published(String declarations, String flows, String equations, String r0) {
    this.declarations = declarations;
    this.flows = flows;
    this.equations = equations;
    this.r0 = r0;
  }

  public Model flows() {
    return Brief.model(declarations, flows);
  }

  public Model equations() {
    return Brief.model(declarations, equations);
  }
}
