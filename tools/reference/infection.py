"""What counts as infection in each model. It is stated here, where the library infers it."""

from typing import NamedTuple


class Infection(NamedTuple):
    """New infections are the terms that vanish with the `transmission` parameters."""

    infected: str
    transmission: str
    period: float | None = None
    growing: bool = False  # Only the shares of the population settle, and not its size.


MODELS = {
    "closed-sir": Infection("I", "beta"),
    "eguda": Infection("L I1 T1 I2 T2", "alpha"),
    "ibrahim-egbetade": Infection("E I", "beta"),
    "mishra-srivastava": Infection("E I Q", "beta"),
    "reinfection": Infection("E I", "beta"),
    "seasonal-seir": Infection("E I", "beta", period=1),
    "suddin-bano": Infection("E I R_md", "beta"),
    "suddin-bano-yanni": Infection("E I_i I_mdr", "β_i"),
    "arino2003": Infection("I", "beta"),
    "bolzoni2014": Infection("I", "beta"),
    "ccfeng1997": Infection("L I", "beta_1 beta_2"),
    "charles2025": Infection(
        "E_H I_H E_F I_F E_D I_D M", "tau_1 tau_2 tau_3 kappa_1 kappa_2 kappa_3 psi_1 psi_2 psi_3"
    ),
    "chitnis2008": Infection("e_h i_h r_h e_v i_v", "beta_hv beta_vh betat_vh"),
    "jung2002": Infection("L_1 L_2 I_1 I_2", "beta_1 beta_2 beta_s"),
    "kuddus2022": Infection("L_s I_s L_r I_r", "beta_s beta_r"),
    "roeger2009": Infection("L I J1 J2 J3 A", "beta lambda"),
    "tien2010": Infection("I B", "b_I b_B"),
    "trauer2014": Infection("L_A L_B L_Am L_Bm I I_m T T_m", "beta beta_m", growing=True),
}
