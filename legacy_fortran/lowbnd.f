C     Finds the lower bound on the cost of sampling one lot (equation
C     3.34), and whether 100% sampling attains it (Theorem 3.5).
      SUBROUTINE LOWBND(SS, BS, FULL)
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: SS   ! where F is taken: N - 1 in theory
      REAL(DP), INTENT(OUT) :: BS  ! the bound, per item
      LOGICAL, INTENT(OUT) :: FULL ! 100% sampling is the best sampling
      REAL(DP) C, FF, OHI, TC, TES

      OHI = CI/TL + CV + CR*EP
      CALL FUNC(SS, FF, C, TC)
      TES = CV - CR*(TI - RI)/TI
      FULL = FF >= TES
      IF (FULL) THEN
        BS = OHI
      ELSE
        BS = OHI + (1D0 - 1D0/TL)*(FF - TES)
      END IF
      END
