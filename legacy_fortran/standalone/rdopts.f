C     Reads the command line. It ends the program after --help, and
C     refuses any word that it does not know.
      SUBROUTINE RDOPTS(ALLDIG)
      IMPLICIT NONE
      LOGICAL, INTENT(OUT) :: ALLDIG ! true if --digits was given
      CHARACTER(60) WORD
      INTEGER I

      ALLDIG = .FALSE.
      DO I = 1, COMMAND_ARGUMENT_COUNT()
        CALL GET_COMMAND_ARGUMENT(I, WORD)
        IF (WORD == '--digits') THEN
          ALLDIG = .TRUE.
        ELSE IF (WORD == '--help' .OR. WORD == '-h') THEN
          CALL HELP
          STOP
        ELSE
          CALL REFUSE("unknown argument '" // TRIM(WORD) // "': the " //
     &      'card is read from standard input (see --help)')
        END IF
      END DO

      CONTAINS

      SUBROUTINE HELP
      CHARACTER(4096) PATH
      INTEGER FOLDER

C     The program's name follows the last slash or backslash.
      CALL GET_COMMAND_ARGUMENT(0, PATH)
      FOLDER = SCAN(PATH, '/' // ACHAR(92), BACK=.TRUE.)
      WRITE (*, '(A)')
     &  'usage: ' // TRIM(PATH(FOLDER+1:)) // ' [--digits] < CARD', '',
     &  "Runs a reconstruction of one of F. L. Taracena's programs of",
     &  '1983, and prints its report. It reads one card from standard',
     &  'input: l, kI, kV, kr, ka, r0, t0, N and UL, in the format',
     &  'I5,8F7.2. This card is Example 1 of the thesis:', '',
     &  '    3   0.00   0.60   0.70  14.00   1.00  21.00  30.00  30.00',
     &  '', 'options:',
     &  '  --digits    print 17 significant digits of each number',
     &  '  -h, --help  show this help', '',
     &  'The command "taracena run" also takes numbers as you type',
     &  'them, and warns of the faults of the 1983 code.'
      END SUBROUTINE

      END
