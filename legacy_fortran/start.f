C     Loads a card and clears all that an earlier run left behind.
      SUBROUTINE START(CARD)
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: CARD(8) ! kI, kV, kr, ka, r0, t0, N, UL

      CI = CARD(1)
      CV = CARD(2)
      CR = CARD(3)
      CA = CARD(4)
      RI = CARD(5)
      TI = CARD(6)
      TL = CARD(7)
      EP = RI/TI
      G0 = 0D0
      TSTAR = 0D0
      CSTAR = 0D0
      SSTAR = 0D0
      KF = 0
      NPROBE = 0
      DEPART = 0
      END
