C     Appends a row for the state (RI, TI) to the report. Its columns
C     are NK, KIND, RI, TI, the last r of a range, and the six CELLS.
C     Each row settles at least one state, so a table with room for one
C     row a state cannot overflow.
      SUBROUTINE ADDROW(NK, KIND, CELLS, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NK, KIND  ! the stage; KSRCH to KFIXED
      REAL(DP), INTENT(IN) :: CELLS(6) ! reject, accept, sample, n, c, V
      REAL(DP), INTENT(INOUT) :: ROWS(NCOL,*) ! the report
      INTEGER, INTENT(INOUT) :: NROWS         ! its length

      NROWS = NROWS + 1
      ROWS(1:5,NROWS) = [DBLE(NK), DBLE(KIND), RI, TI, ZERO]
      ROWS(6:11,NROWS) = CELLS
      END

C     Appends one row for all the states from RI to RII.
      SUBROUTINE ADDRNG(NK, KIND, RII, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NK, KIND ! the stage; KACCPT or KREJCT
      REAL(DP), INTENT(IN) :: RII     ! the last r
      REAL(DP), INTENT(INOUT) :: ROWS(NCOL,*) ! the report
      INTEGER, INTENT(INOUT) :: NROWS         ! its length

      NROWS = NROWS + 1
      ROWS(1:5,NROWS) = [DBLE(NK), DBLE(KIND), RI, TI, RII]
      ROWS(6:11,NROWS) = 0D0
      END
