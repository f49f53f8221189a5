C     Finds n*, the best sample size for a single lot of TL items
C     (section 4.2, step 1), and leaves it in SSTAR.
      SUBROUTINE NSTAR(BS)
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), INTENT(OUT) :: BS ! the bound of equation 3.34
      LOGICAL FULL

      CALL LOWBND(TL - 1D0, BS, FULL)
      IF (FULL) THEN
        SSTAR = TL
      ELSE
        CALL SEARCH
      END IF
      END
