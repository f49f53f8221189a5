C     Finds the cost of sampling this lot and going on: the line S of
C     recursion 3.45, with the weights g(x) from equation 3.16.
C     Both are misprinted: see docs/thesis/errata.md.
      SUBROUTINE EXPECT(SS, V, J, C, TC, SUM)
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: SS     ! n
      REAL(DP), INTENT(IN) :: V(*)   ! the next lot's V
      INTEGER, INTENT(IN) :: J       ! V(J+x) is for x defectives
      REAL(DP), INTENT(OUT) :: C     ! c
      REAL(DP), INTENT(OUT) :: TC    ! K'(n), this lot's share
      REAL(DP), INTENT(OUT) :: SUM   ! the later lots' share
      REAL(DP) F, G, X
      INTEGER KX

      CALL FUNC(SS, F, C, TC)
      G = G0
      SUM = V(J)*G
      DO KX = 1, INT(SS)
        X = DBLE(KX)
        G = (RI + X - 1D0)*(SS - X + 1D0)/(X*(SS + TI - RI - X))*G
        SUM = SUM + V(J+KX)*G
      END DO
      END
