C     POISSON'S EQUATION ON THE UNIT SQUARE, WITH U = 0 AT Y = 0 AND 1.
C     FOUR-NODE RECTANGLES AND A SYMMETRIC BAND SOLVER.
C     INPUT  N       THE LEFT HALF HAS N BY 2N ELEMENTS
C            IRATIO  THE RIGHT HALF IS SO MANY TIMES FINER
C            PHASE   THE EXACT U IS COS(2 PI X + PHASE) SIN(PI Y)
      PROGRAM BAND
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (MAXN=6000, MAXB=250, MAXD=8)
      DIMENSION XY(2,MAXN), NOP(4,MAXN), A(MAXB,MAXN), U(MAXN)
      DIMENSION EK(MAXD,MAXD), EF(MAXD), LM(MAXD), UE(4,MAXN)
      INCLUDE 'ensmap.inc'
      CHARACTER*400 MSG
      DIMENSION CORNER(8), SHIFT(2)
      DATA CORNER /0,0, 1,0, 1,1, 0,1/, SHIFT /1,0/
      SAVE A
      READ (*,*) N, IRATIO, PHASE
      IF (2*(N+1)**2 + 2*(N*IRATIO+1)**2 .GT. MAXN) STOP 1
      NP = 0
      NE = 0
      CALL BLOCK(0D0, N, XY, NOP, NP, NE)
      CALL BLOCK(0.5D0, N*IRATIO, XY, NOP, NP, NE)
      IQUAD = ENSMAP_SHAPE_QUADRILATERAL
      CALL ENS_CONTEXT_CREATE(ICTX, IS)
      CALL ENS_MESH_CREATE(ICTX, 2, NP, XY, MESH, IS)
      CALL ENS_MESH_ADD_ELEMENTS(MESH, IQUAD, 4*NE, NOP, IS)
      CALL ENS_MESH_SET_JOIN(MESH, ENSMAP_JOIN_TOUCHING, IS)
      CALL ENS_MESH_ADD_PERIODICITY(MESH,2,SHIFT,0,ENS_NO_REALS,0,IS)
      CALL ENS_BASIS_CREATE(ICTX, 'linear-Lagrange', IQUAD, LIN, IS)
      CALL ENS_BASIS_CREATE_NODAL(LIN,8,CORNER,0,ENS_NO_INTEGERS,IB,IS)
      CALL ENS_CONTEXT_NAME_BASIS(ICTX, 'ours', IB, IS)
      CALL ENS_SPACE_CREATE(MESH, 'ours', 1, ISPACE, IS)
      CALL ENS_MAP_CREATE(ISPACE, 0, MAP0, IS)
      CALL ENS_MAP_CREATE_BANDED(MAP0, MAP, IS)
      CALL ENS_ASSEMBLER_CREATE(MAP,ENSMAP_PACKING_COLUMNS,0,IASM,IS)
      CALL ENS_ASSEMBLER_GET_SIZES(IASM, NEQ, NNZ, NB, ND, IS)
      CALL ENS_ERROR_MESSAGE(MSG)
      IF (MSG .NE. ' ') PRINT *, MSG
      IF (MSG .NE. ' ' .OR. ND .GT. MAXD) STOP 1
      IF (NB .GE. MAXB) STOP 1
      DO 20 J = 1, NEQ
         U(J) = 0
         DO 10 I = 1, NB + 1
            A(I,J) = 0
   10    CONTINUE
   20 CONTINUE
      DO 50 IE = 1, NE
         CALL ELEMNT(XY, NOP(1,IE), PHASE, MAXD, EK, EF, LM, ND)
         CALL ENS_ASSEMBLER_CONDENSE(IASM, IE, MAXD**2, EK, MAXD, EF,
     &                               LM, ND, IS)
         DO 40 J = 1, ND
            U(LM(J)) = U(LM(J)) + EF(J)
            DO 30 I = 1, ND
               K = LM(I) - LM(J) + 1
               IF (K .GE. 1) A(K,LM(J)) = A(K,LM(J)) + EK(I,J)
   30       CONTINUE
   40    CONTINUE
   50 CONTINUE
      CALL SOLVE(A, MAXB, NB, NEQ, U)
      CALL ENS_MAP_APPLY(MAP, NEQ, U, 4*NE, UE, IS)
      WRITE (*,60) NEQ, ERROR(XY, NOP, NE, UE, PHASE)
   60 FORMAT (I6, ' EQUATIONS, ERROR', F10.6)
      END

C     ADDS N BY 2N SQUARES FROM X = X0. NODES THAT COINCIDE ARE MERGED.
      SUBROUTINE BLOCK(X0, N, XY, NOP, NP, NE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XY(2,*), NOP(4,*), IX(4), IY(4)
      DATA IX /0,1,1,0/, IY /0,0,1,1/
      DO 40 L = 0, 2*N*N - 1
         NE = NE + 1
         DO 30 K = 1, 4
            X = X0 + (L/(2*N) + IX(K))*0.5D0/N
            Y = (MOD(L,2*N) + IY(K))*0.5D0/N
            DO 10 I = NP, 1, -1
               IF (ABS(XY(1,I)-X) + ABS(XY(2,I)-Y) .LT. 1D-9) GO TO 20
   10       CONTINUE
            NP = NP + 1
            I = NP
            XY(1,I) = X
            XY(2,I) = Y
   20       NOP(K,NE) = I
   30    CONTINUE
   40 CONTINUE
      END

      SUBROUTINE WIDTH(NOP, NE, NB)
      DIMENSION NOP(4,*)
      NB = 0
      DO 10 I = 1, NE
         NB = MAX(NB, MAX(NOP(1,I), NOP(2,I), NOP(3,I), NOP(4,I))
     &              - MIN(NOP(1,I), NOP(2,I), NOP(3,I), NOP(4,I)))
   10 CONTINUE
      END

C     SHAPE FUNCTIONS S, GRADIENTS G, WEIGHT W AND THE EXACT SOLUTION
C     AT GAUSS POINT L. THE NODES RUN ANTICLOCKWISE.
      SUBROUTINE SHAPES(XY, NODES, L, PHASE, S, G, W, EXACT)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (PI=3.141592653589793D0)
      DIMENSION XY(2,*), NODES(4), S(4), G(2,4), P(4), Q(4)
      DATA P /-1,1,1,-1/, Q /-1,-1,1,1/
      H = XY(1,NODES(2)) - XY(1,NODES(1))
      XI = P(L)/SQRT(3D0)
      ET = Q(L)/SQRT(3D0)
      DO 10 K = 1, 4
         S(K) = (1 + P(K)*XI)*(1 + Q(K)*ET)/4
         G(1,K) = P(K)*(1 + Q(K)*ET)/(2*H)
         G(2,K) = Q(K)*(1 + P(K)*XI)/(2*H)
   10 CONTINUE
      W = H*H/4
      X = XY(1,NODES(1)) + H*(1 + XI)/2
      Y = XY(2,NODES(1)) + H*(1 + ET)/2
      EXACT = COS(2*PI*X + PHASE)*SIN(PI*Y)
      END

C     THE MATRIX EK, LOAD EF AND ND EQUATION NUMBERS LM OF AN ELEMENT.
C     A LARGE DIAGONAL HOLDS A NODE AT 0.
      SUBROUTINE ELEMNT(XY, NODES, PHASE, MAXD, EK, EF, LM, ND)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (PI=3.141592653589793D0)
      DIMENSION XY(2,*), NODES(4), EK(MAXD,*), EF(*), LM(*)
      DIMENSION S(4), G(2,4)
      ND = 4
      DO 20 J = 1, 4
         LM(J) = NODES(J)
         EF(J) = 0
         DO 10 I = 1, 4
            EK(I,J) = 0
   10    CONTINUE
         IF (ABS(XY(2,NODES(J)) - 0.5D0) .GT. 0.499999D0) EK(J,J) = 1D20
   20 CONTINUE
      DO 50 L = 1, 4
         CALL SHAPES(XY, NODES, L, PHASE, S, G, W, EXACT)
         DO 40 J = 1, 4
            EF(J) = EF(J) + W*S(J)*5*PI*PI*EXACT
            DO 30 I = 1, 4
               EK(I,J) = EK(I,J) + W*(G(1,I)*G(1,J) + G(2,I)*G(2,J))
   30       CONTINUE
   40    CONTINUE
   50 CONTINUE
      END

C     GAUSSIAN ELIMINATION. A(K,J) IS ROW J+K-1 OF COLUMN J.
      SUBROUTINE SOLVE(A, MAXB, NB, NEQ, U)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION A(MAXB,*), U(*)
      DO 30 J = 1, NEQ
         M = MIN(NB, NEQ - J)
         DO 20 K = 1, M
            C = A(K+1,J)/A(1,J)
            U(J+K) = U(J+K) - C*U(J)
            DO 10 I = K, M
               A(I-K+1,J+K) = A(I-K+1,J+K) - C*A(I+1,J)
   10       CONTINUE
   20    CONTINUE
   30 CONTINUE
      DO 50 J = NEQ, 1, -1
         DO 40 K = 1, MIN(NB, NEQ - J)
            U(J) = U(J) - A(K+1,J)*U(J+K)
   40    CONTINUE
         U(J) = U(J)/A(1,J)
   50 CONTINUE
      END

      SUBROUTINE GATHER(U, NOP, NE, UE)
      DOUBLE PRECISION U(*), UE(*)
      DIMENSION NOP(*)
      DO 10 I = 1, 4*NE
         UE(I) = U(NOP(I))
   10 CONTINUE
      END

C     THE L2 NORM OF THE ERROR.
      FUNCTION ERROR(XY, NOP, NE, UE, PHASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XY(2,*), NOP(4,*), UE(4,*), S(4), G(2,4)
      SUM = 0
      DO 20 I = 1, NE
         DO 10 L = 1, 4
            CALL SHAPES(XY, NOP(1,I), L, PHASE, S, G, W, EXACT)
            SUM = SUM + W*(S(1)*UE(1,I) + S(2)*UE(2,I) + S(3)*UE(3,I)
     &                   + S(4)*UE(4,I) - EXACT)**2
   10    CONTINUE
   20 CONTINUE
      ERROR = SQRT(SUM)
      END
