C     A stand-alone program: card in, report out. The build compiles it
C     four times, with METHOD set to each of BAYES2 to BAYES5.
      PROGRAM MAIN
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), ALLOCATABLE :: ROWS(:,:)
      REAL(DP) CARD(8), VALUE
      INTEGER NL, NROWS, NSTATE, STATUS
      LOGICAL ALLDIG

      CALL RDOPTS(ALLDIG)
      CALL RDCARD(EXACT, NL, CARD, NSTATE)
      ALLOCATE (ROWS(NCOL,NSTATE), STAT=STATUS)
      IF (STATUS /= 0) CALL REFUSE('out of memory')
      HALT = 0
      CALL METHOD(NL, CARD, VALUE, ROWS, NROWS)
      IF (HALT /= 0) CALL REFUSE('out of memory')
      CALL REPORT(EXACT, ALLDIG, NL, CARD, ROWS, NROWS)
      END
