C     Stands between FUNC, FIBON, SEARCH and their callers, and tells a
C     listener of each call. The build renames the three units for this,
C     so legacy_fortran/ knows nothing of it. _programs/trace.py names
C     the numbers.
      MODULE TRACED
      USE, INTRINSIC :: ISO_C_BINDING
      USE BLOCKS
      IMPLICIT NONE
      INTEGER(C_INT64_T) EAR ! the address of a C function, or 0
      COMMON /LISTEN/ EAR
      ABSTRACT INTERFACE
        SUBROUTINE HEARER(CODE, LENGTH, VALUES) BIND(C)
        IMPORT C_INT, DP
        INTEGER(C_INT), VALUE :: CODE, LENGTH
        REAL(DP), INTENT(IN) :: VALUES(*)
        END SUBROUTINE
      END INTERFACE

      CONTAINS

      SUBROUTINE TELL(CODE, VALUES)
      INTEGER, INTENT(IN) :: CODE       ! 1 FUNC, 2 FIBON, 3 SEARCH
      REAL(DP), INTENT(IN) :: VALUES(:) ! its inputs and outputs
      PROCEDURE(HEARER), POINTER :: HEAR
      CALL C_F_PROCPOINTER(TRANSFER(EAR, C_NULL_FUNPTR), HEAR)
      CALL HEAR(CODE, SIZE(VALUES) + 3, [RI, TI, TL, VALUES])
      END SUBROUTINE

      END MODULE

      SUBROUTINE FUNC(SS, F, C, TC)
      USE TRACED
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: SS
      REAL(DP), INTENT(OUT) :: F, C, TC
      CALL FUNC83(SS, F, C, TC)
      IF (EAR /= 0) CALL TELL(1, [SS, F, C, TC, G0])
      END

      SUBROUTINE FIBON(PP, NP, IS, SST, CST, TCST)
      USE TRACED
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: PP(*)
      INTEGER, INTENT(IN) :: NP
      INTEGER, INTENT(OUT) :: IS
      REAL(DP), INTENT(OUT) :: SST, CST, TCST
      CALL FIBON83(PP, NP, IS, SST, CST, TCST)
      IF (EAR /= 0) CALL TELL(2,
     &  [DBLE(IS), SST, CST, TCST, DBLE(NP), PP(:MAX(NP, 2))])
      END

      SUBROUTINE SEARCH
      USE TRACED
      IMPLICIT NONE
      CALL SEARCH83
      IF (EAR /= 0) CALL TELL(3, [SSTAR, CSTAR, TSTAR])
      END
