C     Method 1 (section 4.3): each lot's sample size is the n* of all
C     the remaining lots taken as one, in the state expected by then.
      SUBROUTINE BAYES3(NL, CARD, VALUE, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NL       ! l, the number of lots
      REAL(DP), INTENT(IN) :: CARD(8) ! kI, kV, kr, ka, r0, t0, N, UL
      REAL(DP), INTENT(OUT) :: VALUE  ! V(r0, t0)
      REAL(DP), INTENT(OUT) :: ROWS(NCOL,*) ! the report (see ADDROW)
      INTEGER, INTENT(OUT) :: NROWS         ! its length
      REAL(DP) BS, R, SAMSIZ(NL-1), SUMSAM, T, UL
      INTEGER I, NK

      CALL START(CARD)
      R = RI
      T = TI
      UL = CARD(8)
      SUMSAM = 0D0
      DO I = 1, NL - 1
        NK = NL - I + 1
        TL = NK*TL
        CALL NSTAR(BS)
        TL = TL/NK
        SAMSIZ(I) = MIN(SSTAR, UL)
        SUMSAM = SUMSAM + SAMSIZ(I)
        RI = R + SUMSAM*R/T
        TI = T + SUMSAM
        EP = RI/TI
      END DO
      CALL BKWARD(NL, R, SAMSIZ, TL - 1D0, VALUE, ROWS, NROWS)
      END
