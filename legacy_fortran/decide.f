C     Finds V for the last lot in the state (RI, TI), and searches only
C     if the bound leaves sampling a chance (section 4.2, step 2).
      SUBROUTINE DECIDE(NK, BS, FULL, V, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NK   ! the stage
      REAL(DP), INTENT(IN) :: BS  ! the bound, from LOWBND
      LOGICAL, INTENT(IN) :: FULL ! likewise
      REAL(DP), INTENT(OUT) :: V  ! the least cost per item
      REAL(DP), INTENT(INOUT) :: ROWS(NCOL,*) ! the report
      INTEGER, INTENT(INOUT) :: NROWS         ! its length
      REAL(DP) AWI

      AWI = CA*EP
      V = MIN(CR, AWI, BS)
      IF (FULL) THEN
        CALL ADDROW(NK, KFULL, [CR, AWI, BS, ZERO, ZERO, V],
     &              ROWS, NROWS)
      ELSE IF (V < BS) THEN
        CALL ADDROW(NK, KPRUNE, [CR, AWI, BS, ZERO, ZERO, V],
     &              ROWS, NROWS)
      ELSE
        CALL SEARCH
        V = MIN(CR, AWI, TSTAR)
        CALL ADDROW(NK, KSRCH, [CR, AWI, TSTAR, SSTAR, CSTAR, V],
     &              ROWS, NROWS)
      END IF
      END
