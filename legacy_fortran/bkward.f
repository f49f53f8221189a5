C     The backward pass of Methods 1, 2A and 2B (section 4.3): solves
C     recursion 3.45 with every sample size but the last lot's fixed.
C     On entry TI is the last lot's t.
C     The recursion and step b are misprinted: see
C     docs/thesis/errata.md.
      SUBROUTINE BKWARD(NL, R, SAMSIZ, SS, VALUE, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NL            ! the number of lots
      REAL(DP), INTENT(IN) :: R            ! r0
      REAL(DP), INTENT(IN) :: SAMSIZ(NL-1) ! the fixed sample sizes
      REAL(DP), INTENT(IN) :: SS           ! passed on to LOWBND
      REAL(DP), INTENT(OUT) :: VALUE       ! V(r0, t0)
      REAL(DP), INTENT(OUT) :: ROWS(NCOL,*) ! the report
      INTEGER, INTENT(OUT) :: NROWS         ! its length
      REAL(DP), ALLOCATABLE :: V(:), BS(:)
      REAL(DP) AWII, C, RRI, RWII, TAIL, TC, TCOS
      INTEGER J, K, KL, NI, NK, STATUS

      NROWS = 0
      IF (HALT /= 0) RETURN
      NI = SUM(INT(SAMSIZ)) + 1
      ALLOCATE (V(NI), BS(NI), STAT=STATUS)
      IF (STATUS /= 0) HALT = NOMEM
      IF (STATUS /= 0) RETURN
      CALL LASTLT(NL, R, NI, SS, .TRUE., V, BS, ROWS, NROWS)

C     Earlier lots are rejected from RRI on (equation 4.2). Fault
C     "rejects-all": RI may instead be the start of an accept range.
      RRI = RI
      DO K = 2, NL
        NK = NL - K + 1
        NI = NI - INT(SAMSIZ(NK))
        TI = TI - SAMSIZ(NK)
        RWII = K*CR
C       State J reads V from J on, so its own V can go in that place.
        DO J = 1, NI
          IF (HALT /= 0) RETURN
          RI = R + J - 1D0
          IF (RI >= RRI) THEN
            DO KL = J, NI
              V(KL) = RWII
            END DO
            CALL ADDRNG(NK, KREJCT, R + NI - 1D0, ROWS, NROWS)
            EXIT
          END IF
          EP = RI/TI
          AWII = K*CA*EP
          CALL EXPECT(SAMSIZ(NK), V, J, C, TC, TAIL)
          TCOS = TC + TAIL
C         MIN is undefined for a TCOS that has become NaN.
          V(J) = MIN(AWII, RWII)
          IF (TCOS < V(J)) V(J) = TCOS
          CALL ADDROW(NK, KFIXED,
     &      [RWII, AWII, TCOS, SAMSIZ(NK), C, V(J)], ROWS, NROWS)
        END DO
      END DO
      VALUE = V(1)
      END
