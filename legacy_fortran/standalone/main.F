C     A stand-alone program: card in, report out. The build compiles it
C     four times, with METHOD set to each of BAYES2 to BAYES5.
C     Its one option, --digits, prints every digit of each number.
      PROGRAM MAIN
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), ALLOCATABLE :: ROWS(:,:)
      REAL(DP) CARD(8), VALUE
      CHARACTER(9) OPTION
      INTEGER NL, NROWS, NSTATE, STATUS
      LOGICAL ALLDIG

      CALL GET_COMMAND_ARGUMENT(1, OPTION)
      ALLDIG = OPTION == '--digits'
      CALL RDCARD(EXACT, NL, CARD, NSTATE)
      ALLOCATE (ROWS(NCOL,NSTATE), STAT=STATUS)
      IF (STATUS /= 0) CALL REFUSE('out of memory')
      HALT = 0
      CALL METHOD(NL, CARD, VALUE, ROWS, NROWS)
      IF (HALT /= 0) CALL REFUSE('out of memory')
      CALL REPORT(EXACT, ALLDIG, NL, CARD, ROWS, NROWS)
      END
